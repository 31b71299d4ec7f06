// The objects of a one-page PDF, written in one pass: a stream's length follows it as an object of
// its own.
#ifndef KOCH_FORMATS_PDF_FILE_H
#define KOCH_FORMATS_PDF_FILE_H

#include "formats/subset.h"
#include "raster/compressor.h"

#include "base/output.h"

enum { PDF_CATALOGUE = 1, PDF_PAGES, PDF_PAGE, PDF_INFO };

typedef struct {
    Output *output;
    ARRAY(uint64_t) offsets; // by object number
    size_t length_object;    // of the stream being written
    uint64_t stream_start;
    Compressor *compressor;
    ARRAY(uint8_t) packed;
    uint32_t checksum;
} PdfFile;

// The caller writes the object PDF_PAGE.
PdfFile pdf_file_open(Output *output, int minor_version);
void pdf_file_close(PdfFile *pdf, const Picture *picture);
size_t pdf_new_object(PdfFile *pdf);
void pdf_begin_object(PdfFile *pdf, size_t number);

// Returns its number. Its bytes are a zlib stream, either written as it is or made by an Output
// from pdf_contents; each way has its own end.
size_t pdf_begin_stream(PdfFile *pdf, const char *entries);
void pdf_end_stream(PdfFile *pdf);
Output pdf_contents(PdfFile *pdf);
void pdf_end_contents(PdfFile *pdf, Output *contents);

// In hexadecimal.
void pdf_put_utf16(Output *output, uint32_t code);

// In pdf_resources.c. Each returns its object's number. The font's codes are its glyphs' numbers.
size_t pdf_embed_font(PdfFile *pdf, const Subset *subset);
size_t pdf_embed_image(PdfFile *pdf, const Picture *picture, const Layer *layer);

#endif
