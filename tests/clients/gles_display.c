// OpenGL ES 3.1 straight on the display, through ANGLE: gles_display WIDTH HEIGHT FRAMES [PICTURE.ppm]
// With a picture to save it draws off screen instead, which any Vulkan driver can do.
#include <EGL/egl.h>
#include <GLES3/gl31.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

// From ANGLE's eglext_angle.h, which Debian does not ship.
enum {
    PLATFORM_ANGLE = 0x3202,
    PLATFORM_ANGLE_TYPE = 0x3203,
    PLATFORM_ANGLE_TYPE_VULKAN = 0x3450,
    PLATFORM_ANGLE_NATIVE_PLATFORM_TYPE = 0x348F,
    PLATFORM_VULKAN_DISPLAY_MODE_SIMPLE = 0x34A4,
    PLATFORM_SURFACELESS = 0x31DD,
};
// What ANGLE takes as a native window on the display.
typedef struct {
    uint16_t width, height;
} Window;

enum { PATTERN_SIZE = 64, GROUP_SIZE = 16, CARDS = 6 };

// Each group of 256 turns its own part of the pattern round, through shared memory. One invocation writes the draw.
static const char* const kPatternSource =
    "layout(local_size_x = 16, local_size_y = 16) in;"
    "layout(rgba8, binding = 0) writeonly uniform highp image2D pattern;"
    "layout(std430, binding = 0) buffer Draw { uvec4 counts; };"
    "uniform uint cards;"
    "shared vec2 places[256];"
    "void main() {"
    "    places[gl_LocalInvocationIndex] = vec2(gl_GlobalInvocationID.xy) / 63.0;"
    "    barrier();"
    "    imageStore(pattern, ivec2(gl_GlobalInvocationID.xy), vec4(places[255u - gl_LocalInvocationIndex], 0.6, 1));"
    "    if (gl_GlobalInvocationID == uvec3(0)) counts = uvec4(4, cards, 0, 0);"
    "}";
static const char* const kVertexSource =
    "out vec2 texel; flat out float shade;"
    "void main() {"
    "    texel = vec2(gl_VertexID & 1, gl_VertexID >> 1);"
    "    shade = float(gl_VertexID + 1) / 4.0;"
    "    vec2 corner = vec2(gl_InstanceID % 3, gl_InstanceID / 3) * vec2(0.6, 0.9) - 0.85;"
    "    gl_Position = vec4(corner + texel * vec2(0.5, 0.8), 0, 1);"
    "}";
// In OpenGL the last vertex provokes, so a card's two triangles are shaded 3/4 and 1.
static const char* const kFragmentSource =
    "in vec2 texel; flat in float shade; out vec4 colour;"
    "layout(binding = 0) uniform sampler2D pattern;"
    "void main() { colour = vec4(texture(pattern, texel).rgb * shade, 1); }";

static void need(bool done, const char* step) {
    if (done) return;
    fprintf(stderr, "%s failed, with EGL error 0x%x\n", step, eglGetError());
    exit(EXIT_FAILURE);
}

static void makeContextCurrent(Window* window, bool onDisplay) {
    const EGLAttrib platform[] = {PLATFORM_ANGLE_TYPE, PLATFORM_ANGLE_TYPE_VULKAN, PLATFORM_ANGLE_NATIVE_PLATFORM_TYPE,
                                  onDisplay ? PLATFORM_VULKAN_DISPLAY_MODE_SIMPLE : PLATFORM_SURFACELESS, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(PLATFORM_ANGLE, NULL, platform);
    need(eglInitialize(display, NULL, NULL), "eglInitialize");
    const EGLint kind = onDisplay ? EGL_WINDOW_BIT : EGL_PBUFFER_BIT;
    const EGLint wanted[] = {EGL_SURFACE_TYPE, kind, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES3_BIT, EGL_ALPHA_SIZE, 8,
                             EGL_NONE};
    EGLConfig config;
    EGLint count;
    need(eglChooseConfig(display, wanted, &config, 1, &count) && count, "eglChooseConfig");
    const EGLint size[] = {EGL_WIDTH, window->width, EGL_HEIGHT, window->height, EGL_NONE};
    EGLSurface surface = onDisplay ? eglCreateWindowSurface(display, config, (EGLNativeWindowType)window, NULL)
                                   : eglCreatePbufferSurface(display, config, size);
    need(surface, "making a surface");
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE};
    EGLContext context = eglCreateContext(display, config, NULL, version);
    need(context && eglMakeCurrent(display, surface, surface, context), "making an ES 3.1 context");
}

static void attachShader(GLuint program, GLenum kind, const char* source) {
    const GLuint shader = glCreateShader(kind);
    glShaderSource(shader, 2, (const char*[]){"#version 310 es\nprecision highp float;\n", source}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

static void use(GLuint program) {
    GLint linked;
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    need(linked, "linking");
    glUseProgram(program);
}

// Leaves the texture and the indirect draw bound.
static void computePattern(void) {
    GLuint texture, draw;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, PATTERN_SIZE, PATTERN_SIZE);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
    glGenBuffers(1, &draw);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, draw);
    glBufferData(GL_DRAW_INDIRECT_BUFFER, 4 * sizeof(GLuint), NULL, GL_DYNAMIC_COPY);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, draw);
    const GLuint program = glCreateProgram();
    attachShader(program, GL_COMPUTE_SHADER, kPatternSource);
    use(program);
    glUniform1ui(glGetUniformLocation(program, "cards"), CARDS);
    glDispatchCompute(PATTERN_SIZE / GROUP_SIZE, PATTERN_SIZE / GROUP_SIZE, 1);
    glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT | GL_COMMAND_BARRIER_BIT);
}

static void savePicture(const char* path, Window size) {
    GLubyte* pixels = calloc((size_t)size.width * size.height, 4);
    FILE* file = fopen(path, "wb");
    need(pixels && file, "opening the picture");
    glReadPixels(0, 0, size.width, size.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    fprintf(file, "P6\n%d %d\n255\n", size.width, size.height);
    for (int y = size.height - 1; y >= 0; --y)
        for (int x = 0; x < size.width; ++x) fwrite(pixels + 4 * ((size_t)y * size.width + x), 3, 1, file);
    need(fclose(file) == 0, "writing the picture");
    free(pixels);
}

int main(int argc, char** argv) {
    if (argc < 4) return fputs("usage: gles_display WIDTH HEIGHT FRAMES [PICTURE.ppm]\n", stderr), EXIT_FAILURE;
    Window window = {(uint16_t)atoi(argv[1]), (uint16_t)atoi(argv[2])};
    makeContextCurrent(&window, argc == 4);
    printf("%s\n%s\n", glGetString(GL_VERSION), glGetString(GL_RENDERER));
    computePattern();

    const GLuint program = glCreateProgram();
    attachShader(program, GL_VERTEX_SHADER, kVertexSource);
    attachShader(program, GL_FRAGMENT_SHADER, kFragmentSource);
    use(program);
    GLuint vertices;
    glGenVertexArrays(1, &vertices);
    glBindVertexArray(vertices);
    glClearColor(0.125f, 0.15f, 0.25f, 1);
    EGLDisplay display = eglGetCurrentDisplay();
    for (int frames = atoi(argv[3]); frames > 0; --frames) {
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawArraysIndirect(GL_TRIANGLE_STRIP, NULL);
        need(eglSwapBuffers(display, eglGetCurrentSurface(EGL_DRAW)), "eglSwapBuffers");
    }
    if (argc > 4) savePicture(argv[4], window);
    need(glGetError() == GL_NO_ERROR, "drawing");
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglTerminate(display);
    return EXIT_SUCCESS;
}
