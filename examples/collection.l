; Draw one with: koch collection.l --entry Fence -n 4 -o fence.png

Fence { ; a square wave on a square wave
  Angle 4
  Axiom F
  F=F+F-F-F+F
}

Fan { ; each branch is shorter, and a new colour
  Angle 12
  Axiom +++C32X
  X=F@.7<1[+X]
  X=[-X]
}

Coil { ; D and \ use the second heading
  Angle 4
  Axiom X
  X=D\91@.97X
}
