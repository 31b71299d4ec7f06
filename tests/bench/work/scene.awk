# The rows of --xyz as cylinders and spheres for POV-Ray, seen from +z and lit by one lamp.
BEGIN { FS = ","; print "#version 3.7; global_settings { assumed_gamma 1 } background { rgb 1 } union {" }
NR > 1 {
    printf "cylinder { <%s,%s,%s>, <%s,%s,%s>, 0.11 } sphere { <%s,%s,%s>, 0.11 }\n", $1, $2, -$3, $4, $5, -$6, $4, $5, -$6
    for (i = 1; i <= 3; i++) {
        if (NR == 2 || $i < low[i]) low[i] = $i
        if (NR == 2 || $i > high[i]) high[i] = $i
    }
}
END {
    x = (low[1] + high[1]) / 2; y = (low[2] + high[2]) / 2
    side = 1.08 * (high[1] - low[1] > high[2] - low[2] ? high[1] - low[1] : high[2] - low[2])
    print "pigment { rgb <0.3, 0.5, 0.8> } finish { phong 0.3 } }"
    printf "camera { orthographic location <%f,%f,-500> look_at <%f,%f,0> right x*%f up y*%f }\n", x, y, x, y, side, side
    print "light_source { <-4000, 6000, -5000> rgb 1 }"
}
