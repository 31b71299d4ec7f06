# Tables that are curves in space or sets of points, and the bounds in z.

# scatter COUNT HEADER STATEMENTS: a table whose rows awk prints. Park and Miller's generator gives
# the same numbers in every awk.
scatter() {
    awk "function u() { seed = seed * 16807 % 2147483647; return seed / 2147483647 }
        BEGIN { seed = 1; OFS = \",\"; OFMT = \"%.9f\"; print \"$2\"; for (i = 0; i < $1; i++) { $3 } }"
}

# has_dimension D SLACK: the table on standard input has it, and its interval holds it.
has_dimension() {
    koch measure --as points --json >set.json
    near "$(jq .dimension.box set.json)" "$1" "$2"
    at_most "$(jq '.estimate.box.interval[0]' set.json)" "$1"
    at_most "$1" "$(jq '.estimate.box.interval[1]' set.json)"
}

test_a_curve_in_space_keeps_its_z() {
    printf 'x,y,z\n0,0,0\n3,4,12\n' >line.csv
    equal "$(koch measure --json line.csv --as curve | jq -c '[.length, .bounds_z]')" '[13,[0,12]]'
    koch convert line.csv --as curve >line.koch
    equal "$(value length line.koch)" 13
    koch hilbert-3d -n 2 --xyz -o hilbert.csv
    near "$(value length hilbert.csv)" 63 1e-9
    exits 0 koch line.csv --as curve -e 'view 90, 0' -f csv
    lacks err 'no effect'
    near "$(awk -F, 'NR == 2 { print ($3 - $1) ^ 2 }' out)" 144 1e-9
}

test_generators_say_that_they_flatten_a_table() {
    printf 'x,y,z\n0,0,0\n3,4,12\n' >line.csv
    exits 0 koch measure --json line.csv --as curve -e 'generator F+F--F+F; angle 60; order 1'
    holds err 'its z is left out'
    near "$(jq .length out)" '5 * 4 / 3' 1e-9
}

test_figures_in_space_have_bounds_in_z() {
    exits 0 koch measure -e 'axiom @to(1, 0, -2) @to(1, 1, 5); order 0'
    holds out 'z from -2 to 5'
    equal "$(value bounds_z snowflake)" null
    equal "$(value 'bounds_z | .[1] - .[0]' -e 'axiom &F; F -> FF; order 30')" $((2 ** 30))
    near "$(value 'bounds_z[1]' -e 'map affine(0.5,0,0, 0,0.5,0, 0,0,0.5, 0,0,0)
        map affine(0.5,0,0, 0,0.5,0, 0,0,0.5, 1,1,3)')" 6 0.01
}

test_points_have_a_count_bounds_and_a_centroid() {
    printf 'x,y,z\n0,0,0\n4,0,1\n0,8,2\n0,0,9\n' >few.csv
    exits 0 koch measure few.csv --as points --json
    equal "$(jq -c '[.points, .bounds, .bounds_z, .centroid, .centroid_z, .length]' out)" \
        '[4,[0,0,4,8],[0,9],[1,2],3,0]'
    equal "$(koch few.csv --as points --xyz -f csv)" "$(cat few.csv)"
    echo 'initiator from "few.csv"' >few.koch
    exits 0 koch measure few.koch --as points
    holds out 'points    4'
    lacks err 'no effect'
}

test_points_are_written_as_csv_without_a_warning() {
    printf 'x,y\n0,0\n1,3\n2,2\n' >dots.csv
    exits 0 koch dots.csv --as points -f csv
    equal "$(cat out)" "$(cat dots.csv)"
    equal "$(cat err)" ''
}

test_points_are_drawn_as_dots() {
    printf 'x,y\n0,0\n1,1\n2,2\n' >dots.csv
    koch dots.csv --as points -e 'colour red' -s 200 -o dots.png
    equal "$(image-tool pixel dots.png 100 100) $(image-tool pixel dots.png 70 130)" 'ff0000ff ffffffff'
}

test_flat_sets_of_points_have_their_dimensions() {
    scatter 20000 x,y 'k = int(3 * u()); x = (x + k) / 2; y = (y + (k == 1)) / 2; print x, y' |
        has_dimension 1.585 0.04
    scatter 10000 x,y 'print u(), u()' | has_dimension 2 0.04
    scatter 2000 x,y 't = u(); print t, 0.6 * t' | has_dimension 1 0.03
    scatter 10000 x,y 'x = (x + 2 * (u() < 0.5)) / 3; y = (y + 2 * (u() < 0.5)) / 3; print x, y' |
        has_dimension 1.262 0.04
}

test_sets_of_points_in_space_have_their_dimensions() {
    scatter 30000 x,y,z 'a = u() < 0.5; b = u() < 0.5
        x = (x + a) / 2; y = (y + b) / 2; z = (z + (a != b)) / 2; print x, y, z' |
        has_dimension 2 0.08
    scatter 40000 x,y,z 'print u(), u(), u()' | has_dimension 3 0.08
}

test_rounding_and_a_stray_point_leave_the_dimension_alone() {
    scatter 30000 x,y 'print int(60 * u()), int(60 * u())' | has_dimension 2 0.05
    scatter 10000 x,y 'if (i) print u(), u(); else print 500, 300' | has_dimension 2 0.05
}

test_too_few_points_get_no_dimension() {
    scatter 200 x,y 'print u(), u()' >few.csv
    exits 0 koch measure few.csv --as points --plot plot.svg
    holds out 'There is no box dimension'
    holds plot.svg 'no dimension'
    equal "$(value dimension few.csv --as points)" null
}
