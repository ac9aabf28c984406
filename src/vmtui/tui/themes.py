"""Our two themes, and which to start with."""

from textual.theme import Theme

_ROLES = ("primary", "secondary", "accent", "warning", "error", "success")


def _theme(name: str, text: str, paper: str, panel: str, styles: str) -> Theme:
    primary, secondary, accent, warning, error, success = colours = styles.split()
    # Textual would tint the colours of text; these are already chosen for contrast.
    variables = {f"text-{role}": colour for role, colour in zip(_ROLES, colours, strict=True)}
    return Theme(
        name,
        primary,
        secondary,
        warning,
        error,
        success,
        accent,
        foreground=text,
        background=paper,
        surface=paper,
        panel=panel,
        dark=name == "dark",
        variables=variables,
    )


DARK = _theme("dark", "#e2e6ea", "#161a20", "#29303a", "#6cb6ff #c9a5ff #5fd7d7 #f0c060 #ff7b72 #7ee787")
LIGHT = _theme("light", "#1f2328", "#ffffff", "#e6eaef", "#0b5cc4 #7a3fd1 #00707a #8f5500 #c21f2b #14702f")
TERMINAL = "ansi-dark"
"""Uses the terminal's own colours and background, whether that is dark or light."""


def default_theme(color_system: str | None) -> str:
    return DARK.name if color_system in ("truecolor", "256") else TERMINAL
