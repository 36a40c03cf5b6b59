"""Drag the crank's pivot along its circle."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from fourbar._checks import Array
from fourbar.display import controls, shapes
from fourbar.display.charts import curve
from fourbar.display.explorer import Explorer
from fourbar.display.figures.crank_rocker import Board, Q
from fourbar.display.scene import Dots, Handle, Item, Label, Line, Panel, Scene
from fourbar.display.widgets._shared import millimetres
from fourbar.linkage import wrap


@lru_cache(maxsize=8)
def _family(swing: float, kappa: float, side: int) -> Array:
    """Return (ζ, least transmission angle) along the usable arc of one circle."""
    board = Board(swing, kappa, side=side)
    if board.last_zeta <= 0:
        return np.empty((0, 2))
    zeta = np.linspace(0, board.last_zeta, 61)
    least = [replace(board, zeta=each).linkage.min_transmission() for each in zeta[1:-1]]
    return curve(zeta, [0, *least, 0])  # each end of the arc gives a change-point linkage


class CrankPivotExplorer(Explorer):
    """The crank's pivot, to drag along its circle, for a rocker 100 mm long.

    Examples
    --------
    >>> from fourbar.display import CrankPivotExplorer
    >>> CrankPivotExplorer()
    <Widget: a crank-rocker whose crank pivot moves on a circle, and its least transmission angle>
    """

    def __init__(self) -> None:
        self.swing = controls.slider("swing (°)", 50, 20, 120)
        self.ratio = controls.slider("time ratio", 1.5, 1.1, 2, 0.01)
        self.zeta = controls.slider("ζ (°)", 30, 1, 90)
        self.side = controls.choice("circle", [("lower", 1), ("upper", -1)])
        self.turn = controls.slider("crank's turn (°)", 60, 0, 360, 4)
        rows = [self.zeta, self.side], [self.swing, self.ratio]
        super().__init__(*rows, play=self.turn)

    @property
    def board(self) -> Board:
        """The construction on show."""
        # The strokes take 180° + κ and 180° − κ of the crank's turn.
        kappa = 180 * (self.ratio.value - 1) / (self.ratio.value + 1)
        return Board(self.swing.value, kappa, self.zeta.value, self.side.value)

    def drag(self, name: str, x: float, y: float) -> None:
        board = self.board
        first, now = (shapes.direction(board.centre, at) for at in (board.limits[1], (x, y)))
        # ζ is at the circumference, so it is half the angle from B₂ to O at the centre.
        self.zeta.snap((wrap(board.side * (now - first) - 90) + 90) / 2)

    def draw(self) -> Scene:
        board = self.board
        graph: list[Item] = [
            Line(_family(board.swing, board.kappa, 1), "error", 2, name="lower circle"),
            Line(_family(board.swing, board.kappa, -1), "crank", 2, True, name="upper"),
            Line(curve(board.zeta, [0, 90]), "ground", 1),
        ]
        arc = board.pivot_at(np.linspace(0, max(board.last_zeta, 0), 50))
        items: list[Item] = [
            replace(board.circle(), width=1, dashed=True),
            Line(arc, "accent", 2.5, name="usable places for O"),
            *board.wanted(),
            *board.sight_lines(),
        ]
        if board.usable:
            linkage = board.linkage
            least = linkage.min_transmission()
            graph.append(Dots([board.zeta, least], radius=5))
            items.append(Line(shapes.arc(board.pivot, linkage.crank), "crank", 1))
            items += shapes.links(board.joints(self.turn.value))
            caption = (
                f"{millimetres(linkage)}. Least transmission angle {least:.1f}°; "
                f"link ratio {linkage.link_ratio:.1f}."
            )
        elif board.mirrored:
            caption = (
                "O has passed both of the lines QB₁ and QB₂. This part of the circle gives only "
                "mirror images of the linkages on the thick arc."
            )
        else:
            items.append(Line([board.pivot, Q, Q - 3 * board.pivot], "ground", 1, True))
            caption = (
                "No linkage: the ground line OQ meets the chord, so B₁ and B₂ are not on the "
                "same side of it. The rocker cannot swing from one to the other."
            )
        items += [Handle("crank pivot", board.pivot), Label(board.pivot, "O", towards=180, gap=14)]
        # The view holds every usable linkage, so it stays still while O is on the thick arc.
        far, near = (np.linalg.norm(arc - limit, axis=1, keepdims=True) for limit in board.limits)
        crank = (far - near) / 2  # as OB₁ = a₃ + a₂ and OB₂ = a₃ − a₂
        view = shapes.bounds(arc - crank, arc + crank, board.pivot, board.limits, Q)
        panels = [
            Panel(items, title=f"κ = {board.kappa:.1f}°", weight=3, **view),
            Panel(graph, (0, 90), (0, 75), "ζ (°)", "least transmission angle (°)", weight=2),
        ]
        about = "a crank-rocker whose crank pivot moves on a circle"
        return Scene(panels, about + ", and its least transmission angle", [caption], height=400)
