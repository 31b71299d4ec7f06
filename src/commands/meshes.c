// Writes a figure as a mesh, for `koch draw`.
#include "commands/call.h"
#include "solid/plane_pieces.h"

// Returns NULL if the scene cannot be a mesh.
static const Solid *solid_to_mesh(Call *call, const Scene *scene) {
    if (!scene->maps || !maps_have_plane_pieces(scene->maps))
        return scene->program->kind == KIND_ESCAPE ? NULL : scene->solid;
    if (call->request->thickness.amount == 0)
        job_fail(&call->job, STATUS_ERROR, NOWHERE,
                 "these maps are flat, so a mesh of them needs a thickness" REMEDY(EXTRUDE));
    return solid_of_plane_maps(&call->job, scene->maps);
}

void try_mesh(Call *call, const Program *program, const Quality *quality) {
    Scene scene = scene_open(&call->job, program, quality);
    const Solid *solid = solid_to_mesh(call, &scene);
    if (solid)
        mesh_export_check(solid, call->format->mesh->dialect, call->request->thickness);
}

typedef struct {
    const MeshFormat *format;
    MeshExport mesh;
} MeshFile;

static void write_mesh_file(Output *output, void *context) {
    const MeshFile *file = context;
    file->format->write(&file->mesh, output);
}

// The playground knows this note by its first words, and asks before it goes on (ui/downloads.ts).
static void note_large_mesh(Job *job, const MeshFile *file) {
    enum { LARGE_MEGABYTES = 10 };
    double megabytes = file->format->size(&file->mesh) / 1e6;
    if (megabytes >= LARGE_MEGABYTES)
        report_remark(job, "this mesh is large: %s triangles, and about %s MB",
                      number_grouped((double)file->mesh.triangles).text,
                      number_grouped(round(megabytes)).text);
}

void draw_mesh(Call *call, const Scene *scene) {
    const Format *format = call->format;
    const Solid *solid = solid_to_mesh(call, scene);
    if (!solid)
        job_fail(&call->job, STATUS_ERROR, NOWHERE,
                 "a mesh is made of lines, polygons and dots, or of affine maps that contract, and "
                 "this figure has none\n"
                 "choose a picture, such as png or svg");
    warn_of_mesh_size(call, scene->program);
    const char *title = picture_title(&call->job, scene->program);
    MeshFile file = {.format = format->mesh};
    file.mesh = mesh_export_open(solid, title, format->mesh->dialect, call->request->thickness);
    warn_of_mesh_thickness(call, scene, &file.mesh);
    note_large_mesh(&call->job, &file);
    write_to(call, call->request->output, format->binary, write_mesh_file, &file);
}
