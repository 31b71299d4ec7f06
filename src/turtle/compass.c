#include "turtle/compass.h"

enum { DECIMAL_PARTS = 3600000, MOST_PARTS = 10000 };

// Whether `degrees` is a whole number of the `parts` of a circle, rounding aside.
static bool fits(double degrees, Heading parts, Heading *count) {
    double exact = degrees * ((double)parts / 360);
    *count = (Heading)(exact + copysign(0.5, exact));
    return fabs(exact - (double)*count) <= 4e-16 * (double)parts;
}

static double within_a_turn(double degrees) {
    return fabs(degrees) < 360 ? degrees : fmod(degrees, 360);
}

Compass *compass_new(Job *job, double angle) {
    Compass *compass = NEW(job, Compass, 1);
    Heading parts = 1, count;
    if (!fits(within_a_turn(angle), DECIMAL_PARTS, &count))
        while (parts < MOST_PARTS && !fits(within_a_turn(angle), parts, &count))
            parts++;
    compass->parts = parts;
    for (compass->circle = DECIMAL_PARTS * parts; compass->circle < INT64_MAX / 4;)
        compass->circle *= 2;
    compass->decimal_part = compass->circle / DECIMAL_PARTS;
    compass->turn = compass_heading(compass, angle);
    return compass;
}

Heading compass_heading(const Compass *compass, double degrees) {
    Heading count, heading;
    degrees = within_a_turn(degrees);
    if (fits(degrees, DECIMAL_PARTS, &count))
        heading = count * compass->decimal_part;
    else if (fits(degrees, compass->parts, &count))
        heading = count * (compass->circle / compass->parts);
    else
        heading = (Heading)(degrees / 360 * (double)compass->circle);
    return compass_add(compass, heading < 0 ? heading + compass->circle : heading, 0);
}

// Opposite and mirrored headings get exactly opposite and mirrored directions.
Point compass_work_out(const Compass *compass, Heading heading) {
    Heading quarter = compass->circle / 4, degree = compass->decimal_part * (DECIMAL_PARTS / 360);
    Heading quarters = (heading + quarter / 2) / quarter, rest = heading - quarters * quarter;
    Heading whole = rest / degree;
    Point p = direction_of((double)whole + (double)(rest % degree) / (double)degree);
    if (quarters & 1)
        p = (Point){-p.y, p.x};
    return quarters & 2 ? point_scale(p, -1) : p;
}
