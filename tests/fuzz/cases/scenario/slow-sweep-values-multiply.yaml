board: ss11x
sweep:
  aaaaaaa: [$bbbbbb$bbbbbb$bbbbbb$bbbbbb$bbbbbb$bbbbbb$bbbbbb$bbbbbb$bbbbbb$bbbbbb$bbbbbb$bbbbbb]
  bbbbbb: [$ccccc$ccccc$ccccc$ccccc$ccccc$ccccc$ccccc$ccccc$ccccc$ccccc$ccccc$ccccc]
  ccccc: [$dddd$dddd$dddd$dddd$dddd$dddd$dddd$dddd$dddd$dddd$dddd$dddd]
  dddd: [$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee$eee]
  eee: [$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff$ff]
  ff: [$g$g$g$g$g$g$g$g$g$g$g$g$g$g$g$g$g$g$g$g]
  g: [xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx]
steps: [wait: $aaaaaaa]
