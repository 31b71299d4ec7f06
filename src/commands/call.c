// Runs a command's work in a job of its own, and carries its messages and its output to the front.
#include "commands/call.h"

void call_flush(Call *call) {
    notices_flush(&call->job, !call->request->quiet, call->messages.listener,
                  call->messages.context);
}

void call_say(Call *call, Severity severity, const char *format, ...) {
    Message message;
    va_list arguments;
    va_start(arguments, format);
    message_make(&message, severity, NOWHERE, format, arguments);
    va_end(arguments);
    call->messages.listener(call->messages.context, &message);
}

void write_to(Call *call, const char *path, bool binary, Producer produce, void *context) {
    call_flush(call);
    call->files->write(call->files, &call->job, path, binary, produce, context);
}

void write_text_to(Call *call, const char *path, Slice text) {
    call_flush(call);
    file_write_text(call->files, &call->job, path, text);
}

typedef struct {
    Call *call;
    CallWork work;
    void *context;
} CallTask;

static void run_work(void *context) {
    const CallTask *task = context;
    task->work(task->call, task->context);
}

static void announce_work(Call *call, bool started) {
    if (call->front->on_work && !call->request->quiet)
        call->front->on_work(call->front, &call->job, started);
}

// Stopping early, as when the reader of a pipe has gone, is no failure.
static Status exit_status(Status failure) {
    if (failure == STATUS_TOO_BIG)
        return STATUS_LIMIT;
    return failure == STATUS_STOPPED ? STATUS_OK : failure;
}

// A failure's message has no severity if the errors that were already reported say it all.
static void explain_failure(Call *call, const Failure *failure) {
    if (failure->message.severity)
        call->messages.listener(call->messages.context, &failure->message);
    if (failure->status != STATUS_TOO_BIG)
        return;
    OrderAdvice advice = order_advice(call);
    if (advice.highest != NO_ORDER)
        call_say(call, SEVERITY_NOTE, "order %u was asked for; the highest order that fits is %s%u",
                 call->program->order, advice.qualifier, advice.highest);
}

Status call_run_to(MessageSink messages, const Request *request, Front *front, CallWork work,
                   void *context) {
    Call call = {.request = request, .front = front, .files = &front->files, .messages = messages};
    Failure failure;
    job_init(&call.job);
    call.job.limits = request->limits;
    call.job.threads = request->threads;
    call.job.vectors = MIN(call.job.vectors, request->vectors);
    call.job.is_cancelled = front->is_cancelled;
    call.job.listener_context = front;
    announce_work(&call, true);
    bool done = job_try(&call.job, run_work, &(CallTask){&call, work, context}, &failure);
    announce_work(&call, false);
    call_flush(&call);
    if (!done)
        explain_failure(&call, &failure);
    job_destroy(&call.job);
    return done ? call.status : exit_status(failure.status);
}

Status call_run(const Request *request, Front *front, CallWork work, void *context) {
    return call_run_to((MessageSink){front->on_message, front}, request, front, work, context);
}
