Text between entries is ignored.

{ So is a block with no name.
Angle 3
}

Reverse { ; '!' swaps the turns
  ANGLE=4
  axiom f!+F\90D
}

Odd { ; with five turns, | goes right by two of them, swapped or not
  Angle 5
  Axiom !F|F
}

Roots {
  Angle 4
  Axiom F@q4F@iq16F@QI.25G@I2F
}

Digits { ; the 2 of @2 is never rewritten, but the lone 2 is
  Angle 4
  Axiom 2@2F
  2=F
  2=F
}

Signs&Things {
  Angle 4
  Axiom "&F
  "=F+
  F=
  &=M/90D
}

Broken {
  Axiom F
}

Painted { Angle 4
  Axiom C4F<8F}
