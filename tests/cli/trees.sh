# Trees at any order, and zooms that raise the order.

SHRINKING='axiom A(1); heading 90; A(s) -> !(s/20) F(s) [+(31) A(s*0.71)] [-(43) A(s*0.66)]'
WAVERING='axiom A(1); heading 90; A(s) -> F(s) [+(random(20, 40)) A(s * random(0.6, 0.7))] [-(gauss(40, 5)) A(s/1.7)]'

# Beyond order 22 these trees gain little that 150 pixels can show.
test_a_tree_at_any_order_looks_like_an_exact_one() {
    local tree
    for tree in "$SHRINKING" "$WAVERING"; do
        exits 0 koch -e "$tree" -n 60 -s 150 -o a.png
        equal "$(cat err)" ''
        koch -e "$tree" -n 22 -s 150 --exact -o b.png
        alike a.png b.png 0.015 0.15
        koch -e "$tree" -n 22 -s 150 -o c.png
        alike c.png b.png 0.006 0.08
        koch -e "$tree" -n 60 -s 150 -j 1 -o c.png
        cmp a.png c.png
    done
}

# The second branch runs straight on at half the size, so the tree is like itself about its top.
test_a_deep_zoom_into_a_tree_shows_the_tree_again() {
    local tree='axiom A(1); heading 90; A(s) -> !(s/9) F(s) [+(60) A(0.4*s)] [-(50) A(0.45*s)] [A(s/2)]'
    koch -e "$tree" -n 30 --window '-2^-4,2-2^-4,2^-4,2+2^-4' -s 200 -o a.png
    koch -e "$tree" -n 50 --window '-2^-24,2-2^-24,2^-24,2+2^-24' -s 200 -o b.png
    at_most 0.02 "$(image-tool ink a.png)"
    alike a.png b.png 0.001 0.1
}

test_a_tree_with_a_tolerance_or_a_pen_is_small() {
    koch -e "$WAVERING" -n 50 -s 300 --tolerance 1 -o a.svg
    rsvg-convert a.svg -o a.png
    koch -e "$WAVERING" -n 50 -s 300 -o b.png
    alike a.png b.png 0.01 0.3
    at_most "$(wc -c <a.svg)" 3e6
    exits 0 koch -e "$SHRINKING" -n 60 -s 40mm -o a.hpgl
    exits 3 koch -e "$SHRINKING" -n 60 -o a.svg
    holds err '--tolerance'
}

test_a_tree_that_does_not_qualify_says_why() {
    local rule reason
    while IFS='|' read -r rule reason; do
        exits 3 koch -e "axiom A(1); A(s) $rule [-A(0.6*s)]" -n 50 -o a.png
        holds err 'must compute every branch of this tree' "$reason"
    done <<'END'
-> F(s) [+(30*s) A(0.7*s)]|does more than scale
-> F(s) [+A(s^0.9 * 0.7)]|does more than scale
-> F(s) F(0.1) [+A(0.7*s)]|not all in proportion
: s > 1e-30 -> F(s) [+A(0.7*s)]|a condition or a weight
-> ' F(s) [+A(0.7*s)]|changes the colour
-> F(s) @widen(0.1) [+A(0.7*s)]|it uses '@widen'
-> F(s) [&A(0.7*s)]|three dimensions
-> F(s) @dot(s) [+A(0.7*s)]|polygons or dots
-> F(s) [+A(s / random(0, 3))]|no bound
END
}

test_a_curve_that_fills_its_square_is_plotted_in_one_stroke() {
    exits 0 koch moore -n 30 -s 40mm --pens 1 -o a.hpgl
    holds err '1 lift,'
    # Lines no farther apart than the pen's 0.3 mm, and not twice as close, fill the 40 mm square.
    near "$(sed -n 's/.*note: \([0-9,]*\) mm drawn.*/\1/p' err | tr -d ,)" '1.5 * 40^2 / 0.3' '0.5 * 40^2 / 0.3'
}

# Each of these grows with its order. The second also turns, and the third changes sides.
test_a_zoom_keeps_a_growing_curve_in_place() {
    local curve='axiom F; angle 60; F -> F+F--F+F'
    exits 0 koch -e "$curve" -n 3 --animate zoom --window '0,0,3^-5,3^-6' --frames 4 -s 150 -o f%d.png
    equal "$(cat err)" ''
    koch -e "$curve; ratio 1/3" -n 12 --window 0,0,1,1/3 -s 150 -o whole.png
    alike f3.png whole.png 0.01 0.3
    for curve in 'axiom FX; X -> X+YF+; Y -> -FX-Y; order 14' 'axiom A; draw A B; angle 60; A -> B-A-B; B -> A+B+A; order 7'; do
        exits 0 koch -e "$curve" --animate zoom --window -60,-60,60,60 --frames 2 -s 150 -o f%d.png
        equal "$(cat err)" ''
        koch -e "$curve" --window -60,-60,60,60 -s 150 -o still.png
        at_most 0.003 "$(image-tool ink f1.png)"
        at_most "$(image-tool distance f1.png still.png 0.05)" 4
    done
    exits 0 koch weed --animate zoom --window 0,0,1,1 --frames 2 -s 100 -o a.png
    holds err 'cannot rise'
}

# The lengths have one factor, so only the widths keep this from being made of a few shapes.
test_a_tree_whose_widths_have_factors_of_their_own() {
    exits 0 koch -n 60 -s 100 -o a.png \
        -e 'axiom A(1, 0.1); A(s, w) -> !(w) F(s) [+(30) A(0.6*s, 0.7*w)] [-(40) A(0.6*s, 0.55*w)]'
    at_most 0.02 "$(image-tool ink a.png)"
}

test_a_zoom_keeps_its_order_if_a_higher_one_would_spoil_it() {
    local bush='axiom F; angle 22.5; order 4; F -> FF-[-F+F+F]+[+F-F-F]'
    local plant='axiom X; angle 22.5; order 6; X -> F-[[X]+X]+F[+FX]-X; F -> FF'
    exits 0 koch -e "$bush" --animate zoom --window 0,-1,2,1 --frames 2 -s 100 -o a.png
    holds err 'cannot rise'
    exits 0 koch -e "$plant" --animate zoom --window -1,-1,1,1 --frames 2 -s 100 -o a.png
    equal "$(cat err)" ''
    exits 0 koch -e "$plant; heading 90" --animate zoom --window 33.77,126.91,34.31,127.45 --frames 2 -s 100 -o a.png
    holds err 'cannot rise'
}

test_tips_too_small_to_see_keep_their_colour() {
    local tree="axiom X; angle 30; palette brown, green; X -> F[@scale(0.7)+X][@scale(0.65)-X]; show X -> 'F"
    koch -e "$tree" -n 22 -s 200 -o a.png
    koch -e "$tree" -n 22 -s 200 --exact -o b.png
    alike a.png b.png 0.01 0.3
}

test_a_plant_too_large_to_draw_is_refused_with_an_order_that_fits() {
    local plant='axiom X; angle 22; X -> F[+X]F[-X]+X : 1; X -> F[+X][-X]FX : 1; F -> FF'
    exits 3 koch -e "$plant" -n 25 -o a.svg
    holds err 'the highest order that fits'
    lacks err 'tolerance'
    exits 3 koch -e "$plant" -n 25 --timeout 20 -o a.png
    holds err 'the highest order that fits'
}

# A zoom of eight times adds three orders, so the lines are as far apart as they were.
test_a_zoom_into_a_curve_that_fills_its_square_stays_readable() {
    exits 0 koch -e 'axiom A; A -> +BF-AFA-FB+; B -> -AF+BFB+FA-; order 4' --animate zoom \
        --window 0,0,2.1,2.1 --frames 2 -s 200,200 -o f%d.png
    equal "$(cat err)" ''
    at_most "$(image-tool ink f1.png)" "$(image-tool ink f0.png | awk '{ print 1.5 * $1 }')"
    at_most "$(image-tool ink f0.png)" "$(image-tool ink f1.png | awk '{ print 1.5 * $1 }')"
}

test_a_dragon_is_plotted_in_one_stroke() {
    exits 0 koch dragon -n 30 -s 40mm --pens 1 -o a.hpgl
    holds err '1 lift,'
}

test_a_window_on_a_tiling_gets_no_note_about_trees() {
    exits 0 koch penrose -n 30 --window 0.3,0.2,0.30001,0.20001 -s 100 -o a.png
    equal "$(cat err)" ''
}
