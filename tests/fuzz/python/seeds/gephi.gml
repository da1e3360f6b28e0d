graph [
  Creator "Gephi"
  # a remark
  node [ id 1 label "a&amp;b" graphics [ x 1e-05 ] ]
  node [ id 2 label "two
lines" ]
  edge [ source 1 target 2 directed 1 weight 2.5 ]
  edge [ source 2 target 1 directed 0 ]
]
