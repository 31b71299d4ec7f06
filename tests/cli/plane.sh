
test_repelling_by_square_roots_keeps_the_filled_julia_set() {
    local plain='palette white, white; window -2, -2, 2, 2; size 300'
    koch -e "$plain; map sqrt(z); map -sqrt(z); method repel" -o disc.png
    at_most "($(image-tool ink disc.png) / (3.14159 / 16) - 1)^2" 0.001 'the area of the unit disc'
    koch -e "$plain; iterate z^2 - 1; initial pixel" -o escape.png
    for method in repel nearest; do
        koch -e "$plain; map (z + 1)^0.5; map -sqrt(1 + z)" --method $method -o roots.png
        at_most "$(image-tool distance escape.png roots.png 0.5)" 2 "$method"
    done
    exits 1 koch -e 'map z^2 / 4; map z/2 + 1; method repel'
    holds err 'map 1 has no inverse'
}
