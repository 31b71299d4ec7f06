#include "cli/course.h"

#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>

static const char EMBEDDED_COURSE[] = "examples/exercises/";

// By the number in front, so that 10 comes after 9.
static int compare_names(const void *first, const void *second) {
    const char *a = *(const char *const *)first, *b = *(const char *const *)second;
    long m = strtol(a, NULL, 10), n = strtol(b, NULL, 10);
    return m != n ? (m > n) - (m < n) : strcmp(a, b);
}

static const char *with_slash(Job *job, const char *folder) {
    return string_printf(job, "%s%s", folder,
                         *folder && folder[strlen(folder) - 1] != '/' ? "/" : "");
}

Course course_open(Job *job, const char *folder) {
    Course course = {.folder = with_slash(job, folder)};
    DIR *solutions = opendir(string_printf(job, "%ssolutions", course.folder));
    for (const struct dirent *entry; solutions && (entry = readdir(solutions)) != NULL;)
        if (entry->d_name[0] != '.' && slice_is(path_extension(entry->d_name), "koch"))
            PUSH(job, course.names,
                 string_printf(job, "%.*s", (int)(strlen(entry->d_name) - strlen(".koch")),
                               entry->d_name));
    if (solutions)
        closedir(solutions);
    if (course.names.count == 0)
        job_fail(job, STATUS_ERROR, NOWHERE,
                 "'%s' holds no course: it has no scripts in solutions/\n"
                 "start one with 'koch learn init course', then 'cd course'",
                 *folder ? folder : ".");
    qsort(course.names.items, course.names.count, sizeof(const char *), compare_names);
    return course;
}

const char *course_answer(Job *job, const Course *course, const char *name) {
    return string_printf(job, "%s%s.koch", course->folder, name);
}

const char *course_solution(Job *job, const Course *course, const char *name) {
    return string_printf(job, "%ssolutions/%s.koch", course->folder, name);
}

const char *course_hint(Job *job, const Course *course, const char *name) {
    return string_printf(job, "%shints/%s.txt", course->folder, name);
}

static void make_folders(Job *job, char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST)
            job_fail(job, STATUS_ERROR, NOWHERE, "cannot make the folder '%s': %s", path,
                     strerror(errno));
        *slash = '/';
    }
}

size_t course_install(Call *call, const char *folder) {
    size_t kept = 0;
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (strncmp(file->path, EMBEDDED_COURSE, strlen(EMBEDDED_COURSE)) != 0)
            continue;
        char *path = string_printf(&call->job, "%s%s", with_slash(&call->job, folder),
                                   file->path + strlen(EMBEDDED_COURSE));
        struct stat facts;
        make_folders(&call->job, path);
        if (lstat(path, &facts) == 0)
            kept++;
        else
            write_text_to(call, path, embedded_text(file));
    }
    return kept;
}
