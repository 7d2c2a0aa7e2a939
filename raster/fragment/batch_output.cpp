// Runs a batch's shader and the operations around it, in the order that Vulkan gives them.
#include <algorithm>
#include <bit>

#include "raster/base/constant_registers.h"
#include "raster/fragment/batch.h"
#include "raster/fragment/output_loops.h"
#include "raster/image/format.h"
#include "raster/simd/simd.h"

namespace vitrine::raster::VITRINE_ISA {
namespace {

class BatchRun {
public:
    explicit BatchRun(FragmentBatch& batch)
        : batch_(batch), draw_(*batch.draw), coverage_(batch.quads.coverage), lanes_(batch.quads.quadCount * 4) {}

    void run() {
        if (!draw_.shader) {
            test(nullptr);
            return countSamples();
        }
        const Interface& interface = draw_.shader->interface();
        const bool shaderMatters = interface.keptSamples != kUnused || interface.fragDepth != kUnused ||
                                   interface.hasSideEffects || draw_.alphaToCoverage || draw_.readsWhatItMayWrite();
        const bool testsFirst = interface.earlyFragmentTests || !shaderMatters;
        if (testsFirst) {
            if (!test(nullptr)) return;
            countSamples();
        }

        if (draw_.statistics) countInvocations();
        if (interface.coverage != kUnused) batch_.workspace[interface.coverage] = coverage_;
        if (!draw_.shader->run(draw_.bound, batch_.workspace, lanes_, batch_.timeLimit)) {
            batch_.timedOut = true;
            return;
        }
        if (interface.keptSamples != kUnused) {
            keep([&](uint32_t lane) { return load<I32>(batch_.workspace[interface.keptSamples].i + lane); });
        }
        if (draw_.alphaToCoverage) coverByAlpha(interface);
        if (!testsFirst) {
            if (!test(interface.fragDepth == kUnused ? nullptr : batch_.workspace + interface.fragDepth)) return;
            countSamples();
        }
        writeColours(interface);
    }

private:
    template <class Samples>
    void keep(Samples samples) {
        for (uint32_t lane = 0; lane < lanes_; lane += kLanes) {
            store(coverage_.i + lane, load<I32>(coverage_.i + lane) & samples(lane));
        }
    }

    void coverByAlpha(const Interface& interface) {
        constexpr uint8_t kFirstAlpha = 3;
        for (const Port& output : interface.outputs) {
            if (output.slot != kFirstAlpha) continue;
            keep([&](uint32_t lane) {
                return (splat(1) << toUnorm(load<F32>(batch_.workspace[output.where].f + lane), float(draw_.samples))) -
                       1;
            });
        }
    }

    // False when no sample is left.
    bool test(const Register* shaderDepth) {
        if (!draw_.depthStencil.depthTest && !draw_.depthStencil.stencilTest) return true;
        const Register* depths[kMaxSamples];
        for (uint32_t sample = 0; sample < kMaxSamples; ++sample)
            depths[sample] = batch_.depths + (shaderDepth ? 0 : sample);
        for (uint32_t lane = 0; shaderDepth && lane < lanes_; lane += kLanes) {
            store(batch_.depths[0].f + lane,
                  clamp(load<F32>(shaderDepth->f + lane), draw_.nearestDepth, draw_.farthestDepth));
        }
        outputKernels().testDepthStencil(draw_.depthStencil, batch_.targets->depth, batch_.targets->stencil, depths,
                                         batch_.quads);
        I32 left{};
        for (uint32_t lane = 0; lane < lanes_; lane += kLanes) left |= load<I32>(coverage_.i + lane);
        return any(left != 0);
    }

    void countSamples() const {
        if (!draw_.samplesPassed) return;
        uint32_t count = 0;
        for (uint32_t lane = 0; lane < lanes_; ++lane) count += std::popcount(coverage_.u[lane]);
        draw_.samplesPassed->fetch_add(count, std::memory_order_relaxed);
    }

    [[gnu::cold]] void countInvocations() const {
        const auto covered =
            std::count_if(coverage_.u, coverage_.u + lanes_, [](uint32_t samples) { return samples != 0; });
        draw_.statistics->add(PipelineStatistics::FragmentShaders, covered);
    }

    [[gnu::cold]] void combine(const Interface& interface, uint32_t location, const ColourRegisters& colour) const {
        const Register* second[4]{&kZeros, &kZeros, &kZeros, draw_.alphaToOne ? &kOnes : &kZeros};
        for (const Port& output : interface.outputs) {
            if (output.slot / 4 == kSecondSourceLocation && second[output.slot % 4] != &kOnes)
                second[output.slot % 4] = batch_.workspace + output.where;
        }
        combineColour(draw_.blend, location, batch_.targets->colours[location], colour, second, batch_.quads);
    }

    void writeColours(const Interface& interface) {
        for (auto output = interface.outputs.begin(); output != interface.outputs.end();) {
            const uint32_t location = output->slot / 4;
            const Register* colour[4]{};
            for (; output != interface.outputs.end() && output->slot / 4U == location; ++output) {
                colour[output->slot % 4] = batch_.workspace + output->where;
            }
            if (location >= kMaxColourAttachments) return;
            const Pixmap& target = batch_.targets->colours[location];
            const VkPipelineColorBlendAttachmentState& blend = draw_.blend.attachments[location];
            if (!target.data || !blend.colorWriteMask) continue;

            if (draw_.alphaToOne && !formatOf(target.format).isInteger()) colour[3] = &kOnes;
            if (interface.hasSecondSource || draw_.blend.logicOp != VK_LOGIC_OP_COPY) {
                combine(interface, location, colour);
            } else {
                outputKernels().writeColour(blend, draw_.blend.constants, target, colour, batch_.quads);
            }
        }
    }

    FragmentBatch& batch_;
    const Draw& draw_;
    Register& coverage_;
    uint32_t lanes_;
};

}  // namespace

void runBatch(FragmentBatch& batch) {
    if (batch.quads.quadCount && !batch.timedOut) BatchRun(batch).run();
    batch.quads.quadCount = batch.quads.runCount = 0;
}

}  // namespace vitrine::raster::VITRINE_ISA
