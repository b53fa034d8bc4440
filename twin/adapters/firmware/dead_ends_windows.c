/* Assertions, crashes and empty loops on Windows. dead_ends.c includes this. */
#include <io.h>
#include <malloc.h>

REPLACED(_assert)(const char *test, const char *file, unsigned line)
{
    dead_end(FAILED_ASSERTION, test, file, line);
}

REPLACED(_wassert)(const wchar_t *test, const wchar_t *file, unsigned line)
{
    dead_end("failed the assertion `%ls` at %ls:%d", test, file, line);
}

/* What the headers declare as dllimport is called through these. */
void *__imp__exit = __wrap__exit, *__imp__assert = __wrap__assert, *__imp__wassert = __wrap__wassert;

/* MinGW's start-up code would import Sleep, and so clash with a firmware function of that name. */
static void WINAPI sleep_ms(DWORD ms) { SleepEx(ms, FALSE); }
void *__imp_Sleep = sleep_ms;

enum { CPP_EXCEPTION = 0x20474343 }; /* "GCC" */

static PVOID vectored_handler;
static HANDLE firmware_thread, timer;
static DWORD firmware_thread_id;
static EXCEPTION_RECORD crash;

/* As if the interrupted code had called `function`, on an aligned stack. */
static void resume_at(CONTEXT *context, void (*function)(void))
{
    context->Rsp = (context->Rsp & ~(DWORD64)15) - 40;
    context->Rip = (DWORD64)function;
}

/* The crash is described only after the jump, for the stack may be full. */
static void leave_crash(void) { JUMP_OUT(); }

static void describe_crash(void)
{
    unsigned long long detail = crash.ExceptionCode;
    const char *format = "crashed with the exception 0x%llx";
    switch (crash.ExceptionCode) {
    case EXCEPTION_ACCESS_VIOLATION:
        format = BAD_ADDRESS, detail = crash.ExceptionInformation[1];
        break;
    case EXCEPTION_STACK_OVERFLOW:
        format = "ran into a full stack";
        _resetstkoflw(); /* without a new guard page, the next overflow would end the process */
        break;
    case EXCEPTION_INT_DIVIDE_BY_ZERO:
        format = DIVIDED_BY_ZERO;
        break;
    case EXCEPTION_BREAKPOINT:
    case EXCEPTION_ILLEGAL_INSTRUCTION:
    case EXCEPTION_PRIV_INSTRUCTION:
        format = TRAPPED;
        break;
    case CPP_EXCEPTION:
        format = ABORTED;
    }
    snprintf(twin_hal_dead_end, sizeof twin_hal_dead_end, format, detail);
}

static LONG WINAPI on_crash(EXCEPTION_POINTERS *info)
{
    DWORD code = info->ExceptionRecord->ExceptionCode;
    bool is_error = code >> 28 == 0xC || code == EXCEPTION_BREAKPOINT;
    if (in_host || !is_error || GetCurrentThreadId() != firmware_thread_id)
        return EXCEPTION_CONTINUE_SEARCH;
    crash = *info->ExceptionRecord;
    resume_at(info->ContextRecord, leave_crash);
    return EXCEPTION_CONTINUE_EXECUTION;
}

/* Windows asks this after each of the firmware's own frames, and before those of ctypes. */
__attribute__((used)) static EXCEPTION_DISPOSITION on_uncaught(EXCEPTION_RECORD *record, void *frame,
                                                               CONTEXT *context)
{
    (void)frame;
    if (in_host || record->ExceptionCode != CPP_EXCEPTION)
        return ExceptionContinueSearch;
    crash = *record;
    resume_at(context, leave_crash);
    return ExceptionContinueExecution;
}

__attribute__((noinline)) static intptr_t call_entry(entry_point entry, const intptr_t *a)
{
    __asm__(".seh_handler on_uncaught, @except");
    volatile intptr_t result = entry(a[0], a[1], a[2], a[3], a[4], a[5]); /* so it is no tail call */
    return result;
}

static uint64_t processor_ms(HANDLE thread)
{
    FILETIME unused, user = {0};
    GetThreadTimes(thread, &unused, &unused, &unused, &user);
    return ((uint64_t)user.dwHighDateTime << 32 | user.dwLowDateTime) / 10000;
}

static void CALLBACK on_tick(PVOID unused, BOOLEAN fired)
{
    static unsigned long progress_before;
    static uint64_t progress_ms;
    CONTEXT context = {.ContextFlags = CONTEXT_CONTROL};
    uint64_t now_ms = processor_ms(firmware_thread);
    (void)unused, (void)fired;
    if (in_host || progress != progress_before) {
        progress_before = progress;
        progress_ms = now_ms;
    } else if (now_ms - progress_ms >= 2 * TICK_MS) {
        SuspendThread(firmware_thread);
        if (GetThreadContext(firmware_thread, &context) && !in_host && progress == progress_before) {
            resume_at(&context, leave_empty_loop);
            SetThreadContext(firmware_thread, &context);
            progress++;
        }
        ResumeThread(firmware_thread);
    }
}

static HANDLE duplicate(HANDLE handle)
{
    HANDLE process = GetCurrentProcess(), copy = INVALID_HANDLE_VALUE;
    DuplicateHandle(process, handle, process, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS);
    return copy;
}

#ifdef _UCRT /* Python's own C library */
static void borrow_streams(void) {}
static void return_streams(void) {}
#else
/* The older msvcrt.dll keeps the handles that the process began with, which pytest has closed. */
static FILE *borrowed[2];
static int own_descriptors[2];

static void borrow_streams(void)
{
    for (int n = 0; n < 2; n++) {
        HANDLE handle = duplicate(GetStdHandle(n ? STD_ERROR_HANDLE : STD_OUTPUT_HANDLE));
        int descriptor = _open_osfhandle((intptr_t)handle, 0);
        FILE *stream = n ? stderr : stdout;
        own_descriptors[n] = stream->_file;
        if ((borrowed[n] = descriptor < 0 ? NULL : _fdopen(descriptor, "w")))
            stream->_file = descriptor;
    }
}

static void return_streams(void)
{
    for (int n = 0; n < 2; n++) {
        FILE *stream = n ? stderr : stdout;
        fflush(stream);
        stream->_file = own_descriptors[n];
        if (borrowed[n])
            fclose(borrowed[n]);
    }
}
#endif

static void catch_crashes(void)
{
    borrow_streams();
    crash.ExceptionCode = 0;
    firmware_thread = duplicate(GetCurrentThread());
    firmware_thread_id = GetCurrentThreadId();
    vectored_handler = AddVectoredExceptionHandler(1, on_crash);
    CreateTimerQueueTimer(&timer, NULL, on_tick, NULL, TICK_MS, TICK_MS, WT_EXECUTEINTIMERTHREAD);
}

static void release_crashes(void)
{
    DeleteTimerQueueTimer(NULL, timer, INVALID_HANDLE_VALUE);
    RemoveVectoredExceptionHandler(vectored_handler);
    CloseHandle(firmware_thread);
    if (crash.ExceptionCode)
        describe_crash();
    return_streams();
}
