-- Has mpv save its window as the file that SCREENSHOT names, once the first frame is up, and quit.
mp.register_event("playback-restart", function()
    mp.commandv("screenshot-to-file", os.getenv("SCREENSHOT"), "window")
    mp.command("quit")
end)
