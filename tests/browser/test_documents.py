"""Gives the LaTeX to pdflatex, and the graphs to Graphviz."""

from xml.etree import ElementTree

from support import AWKWARD, RACE, InFolder, find


def squeezed(text: str) -> str:
    return "".join(text.split())


class Latex(InFolder):
    def typeset(self, program: str, *options: str) -> str:
        """The text of the PDF, which must keep within its margins."""
        (self.folder / "p.mml").write_text(program, encoding="utf-8")
        (self.folder / "run.tex").write_text(self.mfix("trace", "p.mml", "--latex", *options), encoding="utf-8")
        self.call(find("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "run.tex")
        log = (self.folder / "run.log").read_text(errors="replace")
        self.assertEqual([line for line in log.splitlines() if line.startswith(("Overfull", "Missing char"))], [])
        return squeezed(self.call(find("pdftotext"), "-layout", "run.pdf", "-"))

    def test_rules_and_the_outcome_are_set(self) -> None:
        text = self.typeset(RACE, "--to", "err")
        for part in ("M.1 @1", "spawn @1", "Mfix x. [.]", "err after 3 steps"):
            self.assertIn(squeezed(part), text)

    def test_special_characters_stay_text(self) -> None:
        text = self.typeset(f"ret {AWKWARD}").replace("\u2019", "'").replace("\u2018", "`")
        self.assertIn(squeezed(AWKWARD), text)

    def test_any_character_compiles(self) -> None:
        letters = "".join(map(chr, [*range(0xA1, 0x180), *range(0x391, 0x3D0), 0x2192, 0x4E2D, 0x1F600]))
        self.assertIn(r"\u{4e2d}\u{1f600}", self.typeset(f'ret "{letters}"'))

    def test_long_terms_wrap(self) -> None:
        text = self.typeset(f'ret ("{"w" * 30000}", {list(range(400))})', "--full")
        self.assertIn("398,399]", text)


class Graphs(InFolder):
    def drawn(self, *arguments: str, status: int = 0) -> str:
        self.mfix("graph", *arguments, "-o", "graph.svg", status=status)
        texts = ElementTree.parse(self.folder / "graph.svg").iter("{http://www.w3.org/2000/svg}text")
        return squeezed("".join(text.text or "" for text in texts))

    def test_each_format_is_rendered(self) -> None:
        for name, start in [("g.png", b"\x89PNG"), ("g.pdf", b"%PDF"), ("g.svg", b"<?xml")]:
            self.mfix("graph", "-e", RACE, "-o", name)
            self.assertTrue((self.folder / name).read_bytes().startswith(start), name)

    def test_special_characters_stay_text(self) -> None:
        self.assertEqual(self.drawn("-e", f"ret {AWKWARD}").count(squeezed(AWKWARD)), 2)

    def test_a_label_may_be_longer_than_a_string_of_graphviz(self) -> None:
        self.assertIn("w" * 20000, self.drawn("-e", f'ret "{"w" * 20000}"', "--full"))

    def test_the_cap_is_in_the_picture(self) -> None:
        self.assertIn("--max-nodes", self.drawn("-e", RACE, "--max-nodes", "3", status=3))
