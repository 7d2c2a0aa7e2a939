// A scrolling menu in OpenGL ES 2, off screen: on ANGLE's Vulkan back end, or on Mesa's own GL.
// gles_menu angle|mesa FRAMES [PICTURE.ppm]. The library path decides whose libEGL and libGLESv2 it gets.
#include <EGL/egl.h>
#include <GLES2/gl2.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 1280, HEIGHT = 720, CARDS = 16, CARD_PITCH = 230, COLUMNS = 34, LINES = 7 };
enum {
    PLATFORM_ANGLE = 0x3202,
    PLATFORM_ANGLE_TYPE = 0x3203,
    PLATFORM_ANGLE_TYPE_VULKAN = 0x3450,
    PLATFORM_ANGLE_NATIVE_PLATFORM_TYPE = 0x348F,
    PLATFORM_SURFACELESS = 0x31DD,
};

typedef struct {
    float x, y, u, v;
} Vertex;
static Vertex vertices[CARDS * COLUMNS * LINES * 6];
static int vertexCount;
static GLint tintLocation;

static void need(bool done, const char* step) {
    if (done) return;
    fprintf(stderr, "%s failed, with EGL error 0x%x\n", step, eglGetError());
    exit(EXIT_FAILURE);
}

static EGLDisplay makeContextCurrent(bool angle) {
    const EGLAttrib onVulkan[] = {PLATFORM_ANGLE_TYPE, PLATFORM_ANGLE_TYPE_VULKAN, PLATFORM_ANGLE_NATIVE_PLATFORM_TYPE,
                                  PLATFORM_SURFACELESS, EGL_NONE};
    EGLDisplay display =
        eglGetPlatformDisplay(angle ? PLATFORM_ANGLE : PLATFORM_SURFACELESS, NULL, angle ? onVulkan : NULL);
    need(eglInitialize(display, NULL, NULL), "eglInitialize");
    const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_RED_SIZE, 8, EGL_ALPHA_SIZE, 8,
        EGL_NONE};
    EGLConfig config;
    EGLint count;
    need(eglChooseConfig(display, wanted, &config, 1, &count) && count, "eglChooseConfig");
    EGLSurface surface =
        eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE});
    EGLContext context = eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE});
    need(surface && context && eglMakeCurrent(display, surface, surface, context), "making a context");
    return display;
}

static void attachShader(GLuint program, GLenum kind, const char* source) {
    const GLuint shader = glCreateShader(kind);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

static void setState(void) {
    const GLuint program = glCreateProgram();
    attachShader(program, GL_VERTEX_SHADER,
                 "attribute vec4 corner; varying vec2 texel;"
                 "void main() {"
                 "    texel = corner.zw;"
                 "    gl_Position = vec4(corner.x / 640.0 - 1.0, 1.0 - corner.y / 360.0, 0.0, 1.0);"
                 "}");
    attachShader(program, GL_FRAGMENT_SHADER,
                 "precision mediump float; varying vec2 texel; uniform sampler2D picture; uniform vec4 tint;"
                 "void main() { gl_FragColor = tint * texture2D(picture, texel); }");
    glBindAttribLocation(program, 0, "corner");
    glLinkProgram(program);
    glUseProgram(program);
    tintLocation = glGetUniformLocation(program, "tint");
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glViewport(0, 0, WIDTH, HEIGHT);
}

static GLuint createPicture(int width, int height, bool glyphs) {
    GLuint *texels = malloc(sizeof *texels * width * height), texture;
    need(texels, "malloc");
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x) {
            const GLuint ink = x % 8 < 6 && (x * 7 + y * y) % 5 < 3 ? 0xffffffff : 0xffffff;
            const GLuint photo =
                0xff000000u | x * 255 / width | y * 255 / height << 8 | ((x / 32 + y / 32) % 2 ? 200 : 60) << 16;
            texels[y * width + x] = glyphs ? ink : photo;
        }
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    free(texels);
    return texture;
}

// It shows the texture's columns from `u` to `u + uWidth`.
static void addQuad(int x, int y, int width, int height, float u, float uWidth) {
    static const int corners[6][2] = {{0, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 0}, {1, 1}};
    for (int i = 0; i < 6; ++i) {
        const int across = corners[i][0], down = corners[i][1];
        vertices[vertexCount++] = (Vertex){x + across * width, y + down * height, u + across * uWidth, down};
    }
}

static void drawQuads(GLuint texture, float red, float green, float blue, float alpha) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glUniform4f(tintLocation, red, green, blue, alpha);
    glBufferData(GL_ARRAY_BUFFER, vertexCount * sizeof(Vertex), vertices, GL_STREAM_DRAW);
    glDrawArrays(GL_TRIANGLES, 0, vertexCount);
    vertexCount = 0;
}

static int left(int card) { return 20 + card % 4 * 312; }
static int top(int card, int frame) { return card / 4 * CARD_PITCH - frame * 3 % CARD_PITCH; }

static void savePicture(const char* path) {
    static GLubyte pixels[HEIGHT][WIDTH][4];
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    FILE* file = fopen(path, "wb");
    need(file, "opening the picture");
    fprintf(file, "P6 %d %d 255\n", WIDTH, HEIGHT);
    for (int y = HEIGHT - 1; y >= 0; --y)
        for (int x = 0; x < WIDTH; ++x) fwrite(pixels[y][x], 3, 1, file);
    need(fclose(file) == 0, "writing the picture");
}

int main(int argc, char** argv) {
    if (argc < 3) return fputs("usage: gles_menu angle|mesa FRAMES [PICTURE.ppm]\n", stderr), EXIT_FAILURE;
    EGLDisplay display = makeContextCurrent(strcmp(argv[1], "angle") == 0);
    setState();
    const GLuint backdrop = createPicture(WIDTH, HEIGHT, false), thumbnail = createPicture(256, 256, false);
    const GLuint font = createPicture(256, 8, true), white = createPicture(1, 1, true);
    for (int frame = 1, frames = atoi(argv[2]); frame <= frames; ++frame) {
        glClear(GL_COLOR_BUFFER_BIT);
        glDisable(GL_BLEND);
        addQuad(0, 0, WIDTH, HEIGHT, 0, 1);
        drawQuads(backdrop, 1, 1, 1, 1);
        glEnable(GL_BLEND);
        for (int card = 0; card < CARDS; ++card) addQuad(left(card), top(card, frame), 300, 215, 0, 1);
        drawQuads(white, 1, 1, 1, .8f);
        for (int card = 0; card < CARDS; ++card) addQuad(left(card) + 8, top(card, frame) + 8, 120, 120, 0, 1);
        drawQuads(thumbnail, 1, 1, 1, 1);
        for (int card = 0; card < CARDS; ++card)
            for (int glyph = 0; glyph < COLUMNS * LINES; ++glyph)
                addQuad(left(card) + 8 + glyph % COLUMNS * 8, top(card, frame) + 136 + glyph / COLUMNS * 11, 8, 8,
                        glyph % 32 / 32.f, 1 / 32.f);
        drawQuads(font, .1f, .1f, .2f, 1);
        glFinish();
    }
    if (argc > 3) savePicture(argv[3]);
    need(glGetError() == GL_NO_ERROR, "drawing");
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglTerminate(display);
    return EXIT_SUCCESS;
}
