// A one-page PDF, written in one pass: a stream's length follows it as an object of its own,
// and the page's resources come after the contents that turned out to need them.
#include "base/text.h"
#include "base/version.h"
#include "formats/vector.h"
#include "raster/compressor.h"
#include "raster/raster.h"

#include <stdio.h>
#include <string.h>

// Streams take the numbers after these, two each.
enum { CATALOGUE = 1, PAGES, PAGE, INFO, FONT, FIRST_STREAM };

// A page's side may have no more units than this, so a larger page has larger units.
enum { LONGEST_PAGE = 14400, LONGEST_PATH = 1 << 14 };

typedef ARRAY(size_t) Numbers;

typedef struct {
    Output *file;
    ARRAY(uint64_t) offsets; // by object number
    size_t stream;           // the number of the latest
    uint64_t stream_start;
    Compressor *compressor;
    ARRAY(uint8_t) packed;
    uint32_t checksum;
    bool alphas[256];
    uint8_t alpha, alpha_outside; // of a clip
    ARRAY(const Layer *) images;
    Numbers contents, groups, image_numbers;
} Pdf;

static uint32_t user_unit(const Picture *picture) {
    return (MAX(picture->width, picture->height) + LONGEST_PAGE - 1) / LONGEST_PAGE;
}

static void begin_object(Pdf *pdf, size_t number) {
    while (pdf->offsets.count <= number)
        PUSH(pdf->file->job, pdf->offsets, 0);
    pdf->offsets.items[number] = output_position(pdf->file);
    output_printf(pdf->file, "%zu 0 obj\n", number);
}

static void begin_stream(Pdf *pdf, Numbers *list, const char *entries) {
    size_t number = pdf->stream = pdf->stream ? pdf->stream + 2 : FIRST_STREAM;
    PUSH(pdf->file->job, *list, number);
    begin_object(pdf, number);
    output_printf(pdf->file, "<< %s/Filter /FlateDecode /Length %zu 0 R >>\nstream\n", entries,
                  number + 1);
    pdf->stream_start = output_position(pdf->file);
}

static void end_stream(Pdf *pdf) {
    uint64_t length = output_position(pdf->file) - pdf->stream_start;
    output_string(pdf->file, "\nendstream\nendobj\n");
    begin_object(pdf, pdf->stream + 1);
    output_printf(pdf->file, "%llu\nendobj\n", (unsigned long long)length);
}

// No bytes means the end.
static void compress_contents(void *context, const char *bytes, size_t count) {
    Pdf *pdf = context;
    if (output_position(pdf->file) == pdf->stream_start) {
        output_string(pdf->file, "\x78\x01");
        pdf->checksum = 1;
    }
    pdf->checksum = checksum_adler(pdf->checksum, (const uint8_t *)bytes, count);
    RESERVE(pdf->file->job, pdf->packed, compressed_room(count) + sizeof pdf->checksum);
    uint8_t *end = compressor_run(pdf->compressor, (const uint8_t *)bytes, count, count == 0,
                                  pdf->packed.items);
    if (count == 0)
        end = put_big_endian(end, pdf->checksum);
    output_bytes(pdf->file, pdf->packed.items, (size_t)(end - pdf->packed.items));
}

static void end_contents(VectorWriter *writer) {
    Pdf *pdf = writer->context;
    output_flush(writer->output);
    compress_contents(pdf, "", 0);
    end_stream(pdf);
}

static void set_alpha(VectorWriter *writer, uint8_t alpha) {
    Pdf *pdf = writer->context;
    if (alpha != pdf->alpha) {
        pdf->alpha = alpha;
        pdf->alphas[alpha] = true;
        output_printf(writer->output, "/A%d gs\n", alpha);
    }
}

static void set_colour(VectorWriter *writer, Colour colour, const char *op) {
    set_alpha(writer, colour_alpha(colour));
    put_rgb(writer->output, colour);
    output_string(writer->output, op);
}

static void set_stroke(VectorWriter *writer, double width) {
    set_colour(writer, writer->colour, "RG ");
    output_printf(writer->output, "%.1f w\n", width * writer->units);
}

static void begin_stroke(VectorWriter *writer) {
    set_stroke(writer, writer->width);
}

static void end_stroke(VectorWriter *writer) {
    output_string(writer->output, "S\n");
}

static void begin_fill(VectorWriter *writer) {
    set_colour(writer, writer->colour, "rg ");
    set_stroke(writer, SEAM_WIDTH);
}

static void end_fill(VectorWriter *writer) {
    output_string(writer->output, writer->outlined ? "b*\n" : "f*\n");
}

static void move(VectorWriter *writer, Spot to) {
    vector_put_pair(writer, to.x, to.y, 'm');
}

static void line(VectorWriter *writer, Spot to) {
    vector_put_pair(writer, to.x, to.y, 'l');
}

// The round caps of the shortest stroke.
static void dot(VectorWriter *writer, Spot at) {
    begin_stroke(writer);
    move(writer, at);
    line(writer, (Spot){at.x + 1, at.y});
    end_stroke(writer);
}

// A PDF cannot measure its own text, so alignment goes by Helvetica's typical width.
static void label(VectorWriter *writer, const Label *text) {
    const char *plain = label_plain_text(writer->picture->job, text->text, false);
    double unit = writer->units, across = text->upright ? 0 : unit, up = text->upright ? -unit : 0;
    set_colour(writer, text->colour, "rg\n");
    output_printf(writer->output, "BT /Label %.1f Tf %.0f %.0f %.0f %.0f %.0f %.0f Tm %.1f 0 Td ",
                  text->size, across, up, up, -across, text->at.x * unit, text->at.y * unit,
                  -0.25 * text->size * (double)strlen(plain) * (int)text->alignment);
    put_postscript_string(writer->output, plain, 1000);
    output_string(writer->output, " Tj ET\n");
}

static void field(VectorWriter *writer, const Layer *layer) {
    Pdf *pdf = writer->context;
    Box cell = layer->viewport.cell;
    double unit = writer->units;
    set_colour(writer, BLACK, "rg\n");
    output_printf(writer->output, "q %.0f 0 0 %.0f %.0f %.0f cm /I%zu Do Q\n",
                  (cell.x1 - cell.x0) * unit, (cell.y0 - cell.y1) * unit, cell.x0 * unit,
                  cell.y1 * unit, pdf->images.count);
    PUSH(writer->picture->job, pdf->images, layer);
}

static void begin_clip(VectorWriter *writer, Box box) {
    Pdf *pdf = writer->context;
    double unit = writer->units;
    pdf->alpha_outside = pdf->alpha;
    output_printf(writer->output, "q %.0f %.0f %.0f %.0f re W n\n", box.x0 * unit, box.y0 * unit,
                  (box.x1 - box.x0) * unit, (box.y1 - box.y0) * unit);
}

static void end_clip(VectorWriter *writer) {
    Pdf *pdf = writer->context;
    pdf->alpha = pdf->alpha_outside;
    output_string(writer->output, "Q\n");
}

// A group is a stream of its own, so the page's contents break off and go on after it.
static void begin_group(VectorWriter *writer, uint8_t alpha) {
    Pdf *pdf = writer->context;
    char entries[256];
    snprintf(entries, sizeof entries,
             "/Type /XObject /Subtype /Form /BBox [0 0 %.0f %.0f] /Resources << >>\n"
             "/Group << /S /Transparency >> ",
             writer->picture->width * writer->units, writer->picture->height * writer->units);
    set_alpha(writer, alpha);
    end_contents(writer);
    begin_stream(pdf, &pdf->groups, entries);
    output_string(writer->output, "1 J 1 j\n");
    pdf->alpha = 255;
}

static void end_group(VectorWriter *writer, uint8_t alpha) {
    Pdf *pdf = writer->context;
    end_contents(writer);
    begin_stream(pdf, &pdf->contents, "");
    output_printf(writer->output, "/G%zu Do\n", LAST(pdf->groups));
    pdf->alpha = alpha;
}

static const Dialect dialect = {.longest_path = LONGEST_PATH,
                                .begin_stroke = begin_stroke,
                                .end_stroke = end_stroke,
                                .begin_fill = begin_fill,
                                .end_fill = end_fill,
                                .move = move,
                                .line = line,
                                .dot = dot,
                                .label = label,
                                .field = field,
                                .begin_clip = begin_clip,
                                .end_clip = end_clip,
                                .begin_group = begin_group,
                                .end_group = end_group};

static void write_contents(Pdf *pdf, const Picture *picture) {
    Output contents = output_to(picture->job, compress_contents, pdf);
    VectorWriter writer = vector_writer_new(&dialect, picture, &contents, pdf);
    pdf->compressor = compressor_new(picture->job, false);
    begin_stream(pdf, &pdf->contents, "");
    if (user_unit(picture) > 1)
        output_printf(&contents, "%.12f 0 0 %.12f 0 0 cm\n", 1.0 / user_unit(picture),
                      1.0 / user_unit(picture));
    if (colour_alpha(picture->background)) {
        set_colour(&writer, picture->background, "rg ");
        output_printf(&contents, "0 0 %u %u re f\n", picture->width, picture->height);
    }
    output_printf(&contents, "%.5f 0 0 -%.5f 0 %u cm 1 J 1 j\n", 1 / writer.units, 1 / writer.units,
                  picture->height);
    vector_writer_run(&writer);
    end_contents(&writer);
}

static void write_bytes(void *output, const uint8_t *bytes, size_t count) {
    output_bytes(output, bytes, count);
}

static void write_image(Pdf *pdf, const Picture *picture, size_t index) {
    Picture page = picture_of_field(picture, pdf->images.items[index],
                                    colour_over(picture->background, WHITE));
    begin_stream(pdf, &pdf->image_numbers,
                 string_printf(picture->job,
                               "/Type /XObject /Subtype /Image /Width %u /Height %u /ColorSpace "
                               "/DeviceRGB /BitsPerComponent 8\n"
                               "/DecodeParms << /Predictor 15 /Colors 3 /Columns %u >> ",
                               page.width, page.height, page.width));
    raster_deflate(&page, PIXELS_RGB, write_bytes, pdf->file);
    end_stream(pdf);
}

static void write_page(Pdf *pdf, const Picture *picture) {
    Output *file = pdf->file;
    begin_object(pdf, PAGE);
    double unit = user_unit(picture);
    output_printf(file, "<< /Type /Page /Parent %d 0 R /MediaBox [0 0 %.10g %.10g]", PAGES,
                  picture->width / unit, picture->height / unit);
    if (unit > 1)
        output_printf(file, " /UserUnit %.0f", unit);
    output_string(file, " /Contents [");
    EACH (number, pdf->contents)
        output_printf(file, "%zu 0 R\n", *number);
    output_string(file, "] /Resources <<\n");
    if (picture_has(picture, LAYER_LABEL))
        output_printf(file, "/Font << /Label %d 0 R >>\n", FONT);
    output_string(file, "/ExtGState <<");
    for (int alpha = 0; alpha < 256; alpha++)
        if (pdf->alphas[alpha])
            output_printf(file, " /A%d << /CA %.4f /ca %.4f >>", alpha, alpha / 255.0,
                          alpha / 255.0);
    output_string(file, " >>\n/XObject <<");
    for (size_t i = 0; i < pdf->images.count; i++)
        output_printf(file, " /I%zu %zu 0 R", i, pdf->image_numbers.items[i]);
    EACH (number, pdf->groups)
        output_printf(file, "\n/G%zu %zu 0 R", *number, *number);
    output_string(file, " >> >> >>\nendobj\n");
}

// In hexadecimal UTF-16, where no character has a meaning of its own.
static void put_text(Output *file, const char *key, const char *text) {
    output_printf(file, "\n/%s <FEFF", key);
    for (Slice rest = slice_of(text); rest.length;) {
        uint32_t code = utf8_take(&rest);
        if (code > 0xFFFF)
            output_printf(file, "%04X", 0xD7C0 + (code >> 10));
        output_printf(file, "%04X", code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
    }
    output_string(file, ">");
}

static void write_trailer(Pdf *pdf, const Picture *picture) {
    Output *file = pdf->file;
    begin_object(pdf, INFO);
    output_printf(file, "<< /Producer (koch " KOCH_VERSION ") /Keywords (%s)", picture->recipe);
    put_text(file, "Title", picture->title);
    if (picture->about)
        put_text(file, "Subject", picture->about);
    output_string(file, " >>\nendobj\n");
    unsigned long long table = output_position(file);
    output_printf(file, "xref\n0 %zu\n0000000000 65535 f \n", pdf->offsets.count);
    for (size_t i = 1; i < pdf->offsets.count; i++)
        output_printf(file, "%010llu 00000 n \n", (unsigned long long)pdf->offsets.items[i]);
    output_printf(file,
                  "trailer\n<< /Size %zu /Root %d 0 R /Info %d 0 R >>\nstartxref\n%llu\n%%%%EOF\n",
                  pdf->offsets.count, CATALOGUE, INFO, table);
}

void pdf_write(const Picture *picture, const Medium *medium, Output *output) {
    (void)medium;
    Pdf pdf = {.file = output, .alpha = 255};
    output_printf(output, "%%PDF-1.%d\n%%\xE2\xE3\xCF\xD3\n", user_unit(picture) > 1 ? 6 : 4);
    begin_object(&pdf, CATALOGUE);
    output_printf(output, "<< /Type /Catalog /Pages %d 0 R >>\nendobj\n", PAGES);
    begin_object(&pdf, PAGES);
    output_printf(output, "<< /Type /Pages /Kids [%d 0 R] /Count 1 >>\nendobj\n", PAGE);
    begin_object(&pdf, FONT);
    output_string(output, "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding "
                          "/WinAnsiEncoding >>\nendobj\n");
    write_contents(&pdf, picture);
    for (size_t i = 0; i < pdf.images.count; i++)
        write_image(&pdf, picture, i);
    write_page(&pdf, picture);
    write_trailer(&pdf, picture);
}
