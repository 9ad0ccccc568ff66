lang: en
layout: base.vto
metas:
  site: Tide Tables
  description: Notes from the edge of the water
