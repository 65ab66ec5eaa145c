"""The colours of the charts. Each has one meaning in all of them, and black, the ink, has none.

The hues are from the schemes of Okabe and Ito and of Paul Tol, which are made for colour-blind readers. No
chart relies on hue alone: stacked classes differ in lightness, and lines in their markers or dashes.
"""

INK = "black"

# From the bottom of a bar up.
CLASSES = {
    "nested": "#0072B2",
    "weakly nested": "#56B4E9",
    "partial, depth 2+": "#E69F00",
    "partial, depth 1": "#F6DD8C",
    "non-canalizing": "#8C8C8C",
}

SAME_BIAS = "#009E73"
SAME_SIGNS = "#882255"  # and the same bias
READ_ONCE = "#999933"
OTHER_NULL = "#CC79A7"

# The colour, marker and dashes of each row of `NULLS`.
NULL_STYLES = ((SAME_BIAS, "s", "--"), (SAME_SIGNS, "D", "-."), (READ_ONCE, "v", (0, (1, 1))))

RANDOM_ORDER = "#D55E00"
LAYERS_FIRST = "#332288"
