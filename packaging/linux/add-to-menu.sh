#!/bin/sh
# Adds the Lithostep in this folder to your application menu, and has it open .lithostep files.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}

case $here in *[\"\`\$\\%]*)
    echo "Move this folder to a path without any of \" \` \$ \\ % first." >&2
    exit 2
esac
mkdir -p "$data/applications" "$data/icons/hicolor/scalable/apps" "$data/mime/packages"
cp "$here/lithostep.svg" "$data/icons/hicolor/scalable/apps/"
cp "$here/lithostep.xml" "$data/mime/packages/"
{
    grep -v '^Exec=' "$here/lithostep.desktop"
    printf 'Exec="%s/lithostep-window" %%F\n' "$here"
} >"$data/applications/lithostep.desktop"
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "Added $data/applications/lithostep.desktop"
