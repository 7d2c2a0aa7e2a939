// A scrolling menu through SDL 3's renderer: a backdrop, translucent cards, scaled thumbnails and text.
// sdl_menu RENDERER FRAMES [PICTURE.bmp]
#include <SDL3/SDL.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 1280, HEIGHT = 720, CARDS = 16, CARD_PITCH = 230, LINES = 7 };

static void need(bool done) {
    if (done) return;
    fprintf(stderr, "SDL: %s\n", SDL_GetError());
    exit(EXIT_FAILURE);
}

static SDL_Texture* createPicture(SDL_Renderer* renderer, int width, int height) {
    SDL_Surface* surface = SDL_CreateSurface(width, height, SDL_PIXELFORMAT_XRGB8888);
    need(surface);
    Uint32* pixel = surface->pixels;
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            *pixel++ = 0xff000000u | x * 255 / width << 16 | y * 255 / height << 8 | ((x / 32 + y / 32) % 2 ? 200 : 60);
    SDL_Texture* texture = SDL_CreateTextureFromSurface(renderer, surface);
    need(texture);
    SDL_DestroySurface(surface);
    return texture;
}

static void drawCard(SDL_Renderer* renderer, SDL_Texture* thumbnail, float x, float y) {
    SDL_SetRenderDrawColor(renderer, 255, 255, 255, 200);
    SDL_RenderFillRect(renderer, &(SDL_FRect){x, y, 300, 215});
    SDL_RenderTexture(renderer, thumbnail, NULL, &(SDL_FRect){x + 8, y + 8, 120, 120});
    SDL_SetRenderDrawColor(renderer, 20, 20, 40, 255);
    for (int line = 0; line < LINES; ++line)
        SDL_RenderDebugText(renderer, x + 8, y + 136 + line * 11, "Flat white with oat milk, 3.40 EUR");
}

static void savePicture(SDL_Renderer* renderer, const char* path) {
    SDL_Surface* drawn = SDL_RenderReadPixels(renderer, NULL);
    need(drawn && SDL_SaveBMP(SDL_ConvertSurface(drawn, SDL_PIXELFORMAT_BGR24), path));
}

int main(int argc, char** argv) {
    if (argc < 3) return fputs("usage: sdl_menu vulkan|software FRAMES [PICTURE.bmp]\n", stderr), EXIT_FAILURE;
    need(SDL_Init(SDL_INIT_VIDEO));
    // kmsdrm sets up GBM and EGL for any other window.
    const SDL_WindowFlags flags = SDL_strcmp(argv[1], "software") == 0 ? 0 : SDL_WINDOW_VULKAN;
    SDL_Window* window = SDL_CreateWindow("Menu", WIDTH, HEIGHT, flags);
    need(window);
    SDL_Renderer* renderer = SDL_CreateRenderer(window, argv[1]);
    need(renderer);
    SDL_Texture *backdrop = createPicture(renderer, WIDTH, HEIGHT), *thumbnail = createPicture(renderer, 256, 256);
    SDL_SetRenderDrawBlendMode(renderer, SDL_BLENDMODE_BLEND);
    for (int frame = 1, frames = atoi(argv[2]); frame <= frames; ++frame) {
        SDL_PumpEvents();
        SDL_SetRenderDrawColor(renderer, 0, 0, 0, 255);
        SDL_RenderClear(renderer);
        SDL_RenderTexture(renderer, backdrop, NULL, NULL);
        for (int card = 0; card < CARDS; ++card) {
            const int top = card / 4 * CARD_PITCH - frame * 3 % CARD_PITCH;
            drawCard(renderer, thumbnail, 20 + card % 4 * 312, top);
        }
        if (frame == frames && argc > 3) savePicture(renderer, argv[3]);
        need(SDL_RenderPresent(renderer));
    }
    SDL_DestroyRenderer(renderer);
    SDL_Quit();
    return EXIT_SUCCESS;
}
