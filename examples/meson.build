executable('program-edid', 'program-edid.c', dependencies: edidflash_dep)
