"""Pack the VS Code extension: `make vscode`. A .vsix is a zip with two manifests, so this needs no Node."""

import json
from pathlib import Path
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

ROOT = Path(__file__).parent.parent
EXTENSION = ROOT / "editors" / "vscode"

_CONTENT_TYPES = """<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".md" ContentType="text/markdown"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
"""
_MANIFEST = """<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="{name}" Version="{version}" Publisher="{publisher}"/>
    <DisplayName>{displayName}</DisplayName>
    <Description>{description}</Description>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
  </Assets>
</PackageManifest>
"""


def pack(target: Path) -> None:
    package = json.loads((EXTENSION / "package.json").read_text("utf-8"))
    words = {key: escape(value) for key, value in package.items() if isinstance(value, str)}
    target.parent.mkdir(exist_ok=True)
    with ZipFile(target, "w", ZIP_DEFLATED, strict_timestamps=False) as vsix:
        vsix.writestr("[Content_Types].xml", _CONTENT_TYPES)
        vsix.writestr("extension.vsixmanifest", _MANIFEST.format_map(words))
        vsix.write(ROOT / "LICENSE", "extension/LICENSE.txt")
        for path in sorted(EXTENSION.rglob("*.*")):
            vsix.write(path, f"extension/{path.relative_to(EXTENSION).as_posix()}")


if __name__ == "__main__":
    pack(ROOT / "dist" / "vmtui.vsix")
    print("Now run: code --install-extension dist/vmtui.vsix")
