// The pictures that show an answer over its target, for `koch learn` and `koch mark`.
#ifndef KOCH_COMMANDS_VERDICT_PICTURES_H
#define KOCH_COMMANDS_VERDICT_PICTURES_H

#include "commands/call.h"
#include "teach/compare.h"

// Returns an image for a report, as HTML that belongs to `outer_job`. Returns NULL if both figures
// are blank, or if the answer is too large.
const char *verdict_image(Call *call, Job *outer_job, const Comparison *comparison,
                          const Program *answer);

// Copies what verdict_draw needs into another job. Returns NULL unless it would show the fault.
const Comparison *verdict_figures(Job *job, const Comparison *comparison);
// Returns the format of the picture that -o or -f asks for, or NULL. Any other file gets the text.
const Format *verdict_picture_format(const Request *request);
// Writes the picture to the request's output.
void verdict_draw(Call *call, const Comparison *figures, const Format *format);

#endif
