"""The palette that diagrams and plots share."""

FOREGROUND = "#1b2430"
MUTED = "#566070"
BORDER = "#b9c0ca"
WHITE = "#ffffff"

# Okabe and Ito's colours, for signals. They stay distinct with any colour vision.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
