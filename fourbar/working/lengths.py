"""The last steps of every algebraic method: from K1, K2 and K3 to the lengths."""

from fourbar.working.steps import Working


def lengths_from_k(working: Working, unit: str = "") -> Working:
    """Add the signed a2, a4 and a3 to a working that has a1, K1, K2 and K3."""
    working.step("a2", "a1 / K1", "K1 is the ground over the crank. Keep any minus sign.", unit)
    working.step("a4", "a1 / K2", "K2 is the ground over the rocker.", unit)
    working.step(
        "a3",
        "sqrt(a1**2 + a2**2 + a4**2 - 2 * a2 * a4 * K3)",
        "The coupler comes from the definition of K3, with a2 and a4 still signed.",
        unit,
    )
    return working.giving("[a1, a2, a3, a4]")
