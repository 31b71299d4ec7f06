// Checks a request, and hands it to the function of its command.
#include "commands/call.h"

static void dispatch(Call *call, void *context) {
#define COMMAND_ENTRY(id, name, summary) command_##name,
    static void (*const commands[])(Call * call, void *context) = {COMMANDS(COMMAND_ENTRY)};
    request_check(&call->job, call->request);
    if (call->request->has_random_seed)
        call_say(call, SEVERITY_NEWS, "koch: %s", call->request->seed);
    commands[call->request->command](call, context);
}

Status command_run(const Request *request, Front *front) {
    Status status = call_run(request, front, dispatch, NULL);
    // A command that runs several jobs may have taken a cancelled one for a fault in its script.
    if (front->is_cancelled && front->is_cancelled(front))
        return STATUS_CANCELLED;
    return status;
}
