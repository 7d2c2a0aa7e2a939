"""What the tests of other people's programs share. Their pictures are left in build/clients."""
import re
from collections.abc import Mapping

from board.qemu.picture import Picture
from cross import build
from tests.board.capture import CardTest, Run
from tests.clients.programs import Command

PICTURES = build.folder("clients")


class ClientTest(CardTest):
    def start(self, command: Command, display: str = "virtual:640x480@60", settings: Mapping[str, str] | None = None,
              capture: bool = True) -> Run:
        run = self.run_on_card(command.words, display, {**command.environment, **(settings or {})}, capture=capture)
        self.assertNotRegex(run.stderr, "vitrine: (error|warning)")
        return run

    def keep(self, name: str, picture: Picture) -> Picture:
        picture.write_png(PICTURES / f"{re.sub('[:=]', '-', name)}.png")
        return picture
