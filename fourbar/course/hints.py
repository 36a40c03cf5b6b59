"""The hints for mistakes that turn up in more than one set."""

DEGREES = "It looks as if degrees went into a sine or cosine. NumPy's take radians."
RADIAN_MODE = "It looks as if every angle was taken to be in radians. These are in degrees."
RADIANS_OUT = "That looks like radians. The answer is wanted in degrees."
SWAPPED = "K1 and K2 seem to have changed places. K1 holds the crank's length, and K2 the rocker's."
OTHER_BRANCH = "That is where the rocker would be on the other branch."
SIGN_DROPPED = (
    "A negative length seems to have lost its sign. It is a link mounted half a turn round, "
    "so the sign, or 180° on its angle, has to be kept."
)
K2_SIGN = "K2 has the wrong sign. Look at its term in Freudenstein's equation."
COMPLEX_ROOT = "The real part of a complex root is not a solution. Leave such roots out."
NEGATIVE_ERROR = "A large negative error is as bad as a large positive one."
RESIDUAL = (
    "That is the residual of Freudenstein's equation. The structural error is an angle, "
    "found by moving the linkage."
)
SQUARE_OF_SUM = "You seem to have squared the sum. Square each term first, and then add."
ONE_END = "That is the transmission angle at one end only. The worst may be anywhere on the travel."
BOTH_ENDS = "Both ends are not enough. What happens where the crank lies along the ground?"
QUADRANT = (
    "A direction comes out half a turn wrong for some inputs. A plain arctan(y / x) cannot tell "
    "left from right, and np.arctan2(y, x) can."
)
