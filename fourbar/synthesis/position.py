"""A linkage through given pairs of angles, or of turns from start angles that may be unknown."""

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from fourbar._checks import Array, paired, positive
from fourbar._hints import door
from fourbar.design import Design
from fourbar.errors import InputError
from fourbar.linkage import LINKS
from fourbar.solutions import Solutions
from fourbar.synthesis import exact
from fourbar.synthesis.equation import Endless, NoLinkage, design_from, fit, solve, system
from fourbar.synthesis.starts import Start, starts_for


@door
def position_synthesis(
    input_angles: ArrayLike,
    output_angles: ArrayLike,
    *,
    ground: float | None = None,
    crank: float | None = None,
    coupler: float | None = None,
    rocker: float | None = None,
) -> Solutions:
    """Return the linkages through pairs of angles: exact for two or three, fitted for more.

    The crank is to travel from the lowest input angle to the highest. A list that passes
    through 0°, such as 350, 10, 30, is read as one short move.

    Parameters
    ----------
    input_angles, output_angles : array_like
        The crank's and the rocker's angle in each position, in degrees. More than three pairs
        are fitted by least squares; `turn_synthesis` can meet four or five exactly.
    ground, crank, coupler, rocker : float, optional
        Chosen lengths, in any one unit. Two positions need two of them. With more positions,
        one sets the size, and by default the ground is 1.

    Returns
    -------
    Solutions
        One design at most; up to four for two positions with a chosen coupler.

    References
    ----------
    .. [1] F. Freudenstein, "Approximate Synthesis of Four-Bar Linkages", Transactions of the ASME
           77, 1955, Table 1, for three pairs.
    .. [2] E. Söylemez and G. Kiper, "Four-Bar Function Generation Using Excel Solver", undated,
           section 3, for more.

    Examples
    --------
    >>> import fourbar as fb
    >>> design = fb.position_synthesis([45, 71, 97], [0, 29.4, 51.4])[0]
    >>> [round(length, 3) for length in design.signed_lengths]
    [1.0, 1.005, 2.646, 2.259]
    >>> design = fb.position_synthesis([60, 120], [80, 110], ground=100, crank=40)[0]
    >>> round(design.linkage.coupler, 1), round(design.linkage.rocker, 1)
    (100.9, 74.9)
    """
    theta, phi = _checked(input_angles, output_angles, "angles")
    lengths = zip(LINKS, (ground, crank, coupler, rocker), strict=True)
    chosen = {link: positive(length, link) for link, length in lengths if length is not None}
    if len(theta) == len(chosen) == 2:
        return _two_positions(theta, phi, chosen)
    if len(theta) < 3:
        raise InputError(
            f"Three length ratios need at least three pairs of angles, not {len(theta)}. Two pairs "
            "will do if you choose exactly two of the lengths, as in ground=100, crank=40."
        )
    if len(chosen) > 1:
        raise InputError(
            f"{len(theta)} pairs of angles settle the linkage's shape, so only one length can be "
            f"chosen, not {' and '.join(chosen)}."
        )
    advice = "Use three different positions, or add the same few degrees to every input angle."
    found = fit(float(theta[0]), float(phi[0]), turns(theta), turns(phi), advice)
    return Solutions([found[0].scaled(**chosen)]) if chosen and found else found


@door
def turn_synthesis(
    input_turns: ArrayLike,
    output_turns: ArrayLike,
    *,
    input_start: Start = None,
    output_start: Start = None,
    start_offset: float | None = None,
    ground: float = 1,
) -> Solutions:
    """Return every linkage that is exact at three, four or five pairs of turns.

    Three pairs need two of the three angle arguments, four need one, and five none.

    Parameters
    ----------
    input_turns, output_turns : array_like
        How far crank and rocker have turned from their start angles in each position, in
        degrees. If the start is itself one of the positions, both lists begin with 0.
    input_start, output_start : float, optional
        Start angles in degrees. One that is left out is solved for.
    start_offset : float, optional
        A fixed value of output_start − input_start, in degrees.
    ground : float, default 1
        The ground's length, which sets the size.

    Returns
    -------
    Solutions
        Up to one, two or three designs: those with no defect first, by transmission angle.

    References
    ----------
    .. [1] F. Freudenstein, "Approximate Synthesis of Four-Bar Linkages", Transactions of the ASME
           77, 1955, Tables 1 to 3.

    Examples
    --------
    >>> import fourbar as fb
    >>> design = fb.turn_synthesis([0, 20, 40, 60, 80], [0, 9, 21, 35, 50])[0]
    >>> round(design.input_start, 1), round(design.output_start, 1), design.defects
    (174.3, 206.0, ())
    """
    p, q = _checked(input_turns, output_turns, "turns")
    starts = starts_for(None, input_start, output_start, start_offset)
    if len(p) != starts.completed().unknowns:
        raise InputError(
            f"There are {len(p)} pairs of turns, but {starts.unknowns} unknowns. Of input_start, "
            "output_start and start_offset, give two for three pairs, one for four, and none for "
            "five. The start counts as a position only if you list it, as a turn of 0."
        )
    rows, positions = exact.position_rows(p, q), zip(p, q, strict=True)
    advice = "Change a turn, or a start angle that is fixed, by a few degrees."
    found = exact.solutions(rows, starts, positions, advice, ground=positive(ground, "ground"))
    return _by_transmission(found, found.reason, found.endless)


def _checked(inputs: ArrayLike, outputs: ArrayLike, kind: str) -> tuple[Array, Array]:
    theta, phi = paired(inputs, outputs, kind)
    if max(map(abs, theta.tolist() + phi.tolist()), default=0) > 3600:
        raise InputError("An angle is more than ten turns. Give degrees, within one turn.")
    return theta, phi


def _by_transmission(designs: list[Design], reason: str, endless: bool = False) -> Solutions:
    """Rank designs that are all exact, and so differ in their errors only by rounding."""
    ranked = sorted(designs, key=lambda design: (bool(design.defects), -design.min_transmission))
    return Solutions(ranked, reason, ranked=True, endless=endless)


def _two_positions(theta: Array, phi: Array, chosen: dict[str, float]) -> Solutions:
    """Return the linkages through two positions that have two chosen lengths."""
    positions, link = list(zip(turns(theta), turns(phi), strict=True)), next(iter(chosen))
    designs, reason = [], "No linkage with these lengths reaches both positions."
    advice = "Choose other lengths, or another two links."
    try:
        candidates = _coefficients(*system(theta, phi), chosen)
    except NoLinkage as why:
        return why.explained(advice)
    for k in candidates:
        try:
            design = design_from(k, theta[0], phi[0], positions).scaled(**{link: chosen[link]})
        except NoLinkage as why:
            reason = str(why)
            continue
        signed = [getattr(design.signed_lengths, each) for each in chosen]
        if np.allclose(signed, list(chosen.values()), rtol=1e-6, atol=0):  # and not half round
            designs.append(design)
    return _by_transmission(designs, f"{reason} {advice}")


def _coefficients(matrix: Array, right: Array, chosen: dict[str, float]) -> list[Array]:
    """Return each K that meets two equations, and has the ratio of the two chosen lengths."""
    if "coupler" not in chosen:
        # a1 = a2·K1 = a4·K2, so any two of these three lengths give a third linear equation.
        terms = {"ground": [0, 0, 0, -1], "crank": [1, 0, 0, 0], "rocker": [0, 1, 0, 0]}
        one, other = (length * np.array(terms[link]) for link, length in chosen.items())
        row = (one - other) / max(chosen.values())
        return [solve(np.vstack([matrix, row[:3]]), np.append(right, row[3]))]
    # The two equations leave a line of K, along which the ratio is a quartic equation.
    along = np.cross(*matrix)
    if np.linalg.norm(along) < 1e-9:
        raise Endless()
    point = np.linalg.lstsq(matrix, right)[0]
    along = np.where(abs(along) < 1e-14, 0, along) / np.linalg.norm(along)
    # K = point + t·along, so each K is a polynomial in t.
    k1, k2, k3 = (Polynomial(line) for line in zip(point, along, strict=True))
    squares = {"ground": (k1 * k2) ** 2, "crank": k2**2, "rocker": k1**2}  # each times (K1·K2/a1)²
    squares["coupler"] = sum(squares.values()) - 2 * k1 * k2 * k3
    (first, a), (second, b) = chosen.items()
    roots = (squares[first] - (a / b) ** 2 * squares[second]).trim().roots().astype(complex)
    # Rounding may split a double root, into a real or a complex pair. It counts once.
    real = np.sort(roots.real[abs(roots.imag) <= 1e-7 * (1 + abs(roots))])
    once = np.diff(real, prepend=-np.inf) > 1e-7 * (1 + abs(real))
    return [point + t * along for t in real[once]]


def turns(angles: Array) -> Array:
    """Return the angles measured from the first, mending a list that passes through 0°."""
    as_given = angles - angles[0]
    if _one_way(as_given):
        return as_given
    mended = np.unwrap(as_given, period=360)
    return mended if _one_way(mended) else as_given


def _one_way(angles: Array) -> bool:
    values = angles.tolist()
    return sorted(values) in (values, values[::-1])
