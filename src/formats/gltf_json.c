// Describes a mesh in glTF's JSON. The figure is one node, and each instance of the ball is a child
// of it, with a place and a scale. Nodes that share a mesh are part of glTF itself, so every reader
// shows them. EXT_mesh_gpu_instancing would be smaller, but a reader that ignores it shows one
// ball.
#include "formats/gltf_json.h"

#include "base/json.h"
#include "base/version.h"
#include "solid/vector_set.h"

// glTF takes these codes from OpenGL.
enum { GLTF_UNSIGNED_SHORT = 5123, GLTF_UNSIGNED_INT = 5125, GLTF_FLOAT = 5126 };
enum { GLTF_ARRAY_BUFFER = 34962, GLTF_ELEMENT_ARRAY_BUFFER = 34963 };

// The JSON refers to buffer views and accessors by their places in its lists. The figure's
// accessors come first, and then the ball's. Mesh 0 and material 0 are the figure's, and the ball
// has one of each for every colour.
enum { VERTEX_VIEW, INDEX_VIEW };
enum { POSITION_ACCESSOR, INDEX_ACCESSOR, COLOUR_ACCESSOR, NORMAL_ACCESSOR, ACCESSORS_EACH };

// The first number of significant digits gives any double exactly, and the second is about all that
// a float has.
enum { EXACT_DIGITS = 17, FLOAT_DIGITS = 7 };

static uint64_t vertex_bytes(const MeshExport *mesh, const TriangleMesh *ball) {
    return (mesh->points + ball->points.count) * gltf_vertex_size(mesh);
}

static uint64_t index_bytes(const MeshExport *mesh, const TriangleMesh *ball) {
    return (3 * mesh->triangles + ball->corners.count) * GLTF_INDEX_SIZE;
}

uint64_t gltf_binary_size(const MeshExport *mesh, const TriangleMesh *ball) {
    return vertex_bytes(mesh, ball) + index_bytes(mesh, ball);
}

static void open_list_of_one(Json *json, const char *key) {
    json_open_array(json, key);
    json_open_object(json, NULL);
}

static void close_list_of_one(Json *json) {
    json_close_object(json);
    json_close_array(json);
}

static void describe_vector(Json *json, const char *key, Vector v, int digits) {
    json_numbers(json, key, (const double[]){v.x, v.y, v.z}, 3, digits);
}

static Vector in_linear_light(Colour colour) {
    return (Vector){linear_of(colour_channel(colour, 0) / 255.0),
                    linear_of(colour_channel(colour, 1) / 255.0),
                    linear_of(colour_channel(colour, 2) / 255.0)};
}

// Adds the colours of the balls to the set.
static void describe_scene(Job *job, Json *json, const MeshExport *mesh, VectorSet *colours) {
    json_integer(json, "scene", 0);
    open_list_of_one(json, "scenes");
    json_literal(json, "nodes", "[0]");
    close_list_of_one(json);

    json_open_array(json, "nodes");
    json_open_object(json, NULL);
    json_integer(json, "mesh", 0);
    json_string(json, "name", mesh->title);
    if (mesh->instances.balls.count > 0) {
        json_open_array(json, "children");
        for (size_t i = 1; i <= mesh->instances.balls.count; i++)
            json_integer(json, NULL, (int64_t)i);
        json_close_array(json);
    }
    json_close_object(json);
    EACH (ball, mesh->instances.balls) {
        double radius = ball->radius;
        json_open_object(json, NULL);
        json_integer(json, "mesh", 1 + vector_set_add(job, colours, in_linear_light(ball->colour)));
        describe_vector(json, "translation", ball->at, FLOAT_DIGITS);
        describe_vector(json, "scale", (Vector){radius, radius, radius}, FLOAT_DIGITS);
        json_close_object(json);
    }
    json_close_array(json);
}

static void describe_mesh(Json *json, const MeshExport *mesh, size_t number) {
    int first_accessor = number == 0 ? 0 : ACCESSORS_EACH;
    json_open_object(json, NULL);
    open_list_of_one(json, "primitives");
    json_open_object(json, "attributes");
    json_integer(json, "POSITION", first_accessor + POSITION_ACCESSOR);
    json_integer(json, "COLOR_0", first_accessor + COLOUR_ACCESSOR);
    if (mesh->has_normals)
        json_integer(json, "NORMAL", first_accessor + NORMAL_ACCESSOR);
    json_close_object(json);
    json_integer(json, "indices", first_accessor + INDEX_ACCESSOR);
    json_integer(json, "material", (int64_t)number);
    close_list_of_one(json);
    json_close_object(json);
}

// A material looks like plastic. It has two sides, since a leaf is a single polygon. Its colour
// multiplies those of the vertices.
static void describe_material(Json *json, Vector colour) {
    json_open_object(json, NULL);
    json_bool(json, "doubleSided", true);
    json_open_object(json, "pbrMetallicRoughness");
    json_numbers(json, "baseColorFactor", (const double[]){colour.x, colour.y, colour.z, 1}, 4,
                 FLOAT_DIGITS);
    json_integer(json, "metallicFactor", 0);
    json_number(json, "roughnessFactor", 0.6, 1);
    json_close_object(json);
    json_close_object(json);
}

static void describe_meshes(Json *json, const MeshExport *mesh, const Vectors *ball_colours) {
    json_open_array(json, "meshes");
    for (size_t i = 0; i <= ball_colours->count; i++)
        describe_mesh(json, mesh, i);
    json_close_array(json);
    json_open_array(json, "materials");
    describe_material(json, (Vector){1, 1, 1});
    EACH (colour, *ball_colours)
        describe_material(json, *colour);
    json_close_array(json);
}

static void describe_buffer(Json *json, const MeshExport *mesh, const TriangleMesh *ball) {
    open_list_of_one(json, "buffers");
    json_integer(json, "byteLength", (int64_t)gltf_binary_size(mesh, ball));
    close_list_of_one(json);

    json_open_array(json, "bufferViews");
    json_open_object(json, NULL);
    json_integer(json, "buffer", 0);
    json_integer(json, "byteLength", (int64_t)vertex_bytes(mesh, ball));
    json_integer(json, "byteStride", (int64_t)gltf_vertex_size(mesh));
    json_integer(json, "target", GLTF_ARRAY_BUFFER);
    json_close_object(json);
    json_open_object(json, NULL);
    json_integer(json, "buffer", 0);
    json_integer(json, "byteOffset", (int64_t)vertex_bytes(mesh, ball));
    json_integer(json, "byteLength", (int64_t)index_bytes(mesh, ball));
    json_integer(json, "target", GLTF_ELEMENT_ARRAY_BUFFER);
    json_close_object(json);
    json_close_array(json);
}

// An accessor tells a reader how to find one kind of value in a buffer view.
typedef struct {
    int view, component_type;
    uint64_t offset;
    bool normalized; // The integers stand for fractions from 0 to 1.
    const char *type;
    uint64_t count;
    const Extent *bounds; // glTF requires bounds for positions. It is NULL for the rest.
} GltfAccessor;

static void describe_accessor(Json *json, const GltfAccessor *accessor) {
    json_open_object(json, NULL);
    json_integer(json, "bufferView", accessor->view);
    if (accessor->offset)
        json_integer(json, "byteOffset", (int64_t)accessor->offset);
    json_integer(json, "componentType", accessor->component_type);
    if (accessor->normalized)
        json_bool(json, "normalized", true);
    json_string(json, "type", accessor->type);
    json_integer(json, "count", (int64_t)accessor->count);
    if (accessor->bounds) {
        describe_vector(json, "min", accessor->bounds->low, EXACT_DIGITS);
        describe_vector(json, "max", accessor->bounds->high, EXACT_DIGITS);
    }
    json_close_object(json);
}

// A range of the vertices and of the indices: either the figure's or the ball's.
typedef struct {
    uint64_t first_point, points, first_index, indices;
    Extent extent;
} GltfGeometry;

static void describe_geometry(Json *json, const MeshExport *mesh, const GltfGeometry *geometry) {
    uint64_t start = geometry->first_point * gltf_vertex_size(mesh);
    const GltfAccessor accessors[] = {
        [POSITION_ACCESSOR] = {.view = VERTEX_VIEW,
                               .offset = start,
                               .component_type = GLTF_FLOAT,
                               .type = "VEC3",
                               .count = geometry->points,
                               .bounds = &geometry->extent},
        [INDEX_ACCESSOR] = {.view = INDEX_VIEW,
                            .offset = geometry->first_index * GLTF_INDEX_SIZE,
                            .component_type = GLTF_UNSIGNED_INT,
                            .type = "SCALAR",
                            .count = geometry->indices},
        [COLOUR_ACCESSOR] = {.view = VERTEX_VIEW,
                             .offset = start + GLTF_VECTOR_SIZE,
                             .component_type = GLTF_UNSIGNED_SHORT,
                             .normalized = true,
                             .type = "VEC4",
                             .count = geometry->points},
        [NORMAL_ACCESSOR] = {.view = VERTEX_VIEW,
                             .offset = start + GLTF_VECTOR_SIZE + GLTF_COLOUR_SIZE,
                             .component_type = GLTF_FLOAT,
                             .type = "VEC3",
                             .count = geometry->points},
    };
    for (size_t i = 0; i < ACCESSORS_EACH; i++)
        if (i != NORMAL_ACCESSOR || mesh->has_normals)
            describe_accessor(json, &accessors[i]);
}

static void describe_accessors(Json *json, const MeshExport *mesh, const TriangleMesh *ball) {
    GltfGeometry figure = {0, mesh->points, 0, 3 * mesh->triangles, mesh->extent};
    GltfGeometry instanced = {figure.points, ball->points.count, figure.indices,
                              ball->corners.count, (Extent){{-1, -1, -1}, {1, 1, 1}}};
    json_open_array(json, "accessors");
    describe_geometry(json, mesh, &figure);
    if (instanced.points > 0)
        describe_geometry(json, mesh, &instanced);
    json_close_array(json);
}

Text gltf_json(Job *job, const MeshExport *mesh, const TriangleMesh *ball) {
    Text text = {0};
    Output output = output_to_text(job, &text);
    Json json = json_to(&output, JSON_COMPACT);
    json_open_object(&json, NULL);
    json_open_object(&json, "asset");
    json_string(&json, "version", "2.0");
    json_string(&json, "generator", "koch " KOCH_VERSION);
    json_close_object(&json);
    VectorSet ball_colours = {0};
    describe_scene(job, &json, mesh, &ball_colours);
    describe_meshes(&json, mesh, &ball_colours.members);
    vector_set_free(job, &ball_colours);
    describe_buffer(&json, mesh, ball);
    describe_accessors(&json, mesh, ball);
    json_close_object(&json);
    while (output_position(&output) % 4 != 0)
        output_string(&output, " ");
    output_flush(&output);
    return text;
}
