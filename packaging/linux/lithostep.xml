<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-lithostep">
    <comment>Lithostep project</comment>
    <icon name="lithostep"/>
    <glob pattern="*.lithostep"/>
  </mime-type>
</mime-info>
