/* What would end or hang the whole test process ends one call instead.
 *
 * twin_hal.c includes this. Each dead end is described in twin_hal_dead_end, and jumps out.
 */
#include <stdarg.h>
#include <stdio.h>

enum { TICK_MS = 100 };

char twin_hal_dead_end[512];

__attribute__((noreturn)) static void dead_end(const char *format, ...)
{
    va_list arguments;
    if (!host) /* a static constructor: there is nowhere to jump to */
        __builtin_trap();
    va_start(arguments, format);
    vsnprintf(twin_hal_dead_end, sizeof twin_hal_dead_end, format, arguments);
    va_end(arguments);
    JUMP_OUT();
}

/* gcc puts no call in a loop that is empty, so only a timer can find one. */
static volatile bool is_in_empty_loop;

static void leave_empty_loop(void)
{
    is_in_empty_loop = true;
    JUMP_OUT();
}

#define FAILED_ASSERTION "failed the assertion `%s` at %s:%d"
#define BAD_ADDRESS "touched the address 0x%llx, which the host lacks: a register, a wild pointer or a full stack"

#ifdef _WIN32
#define REPLACES
#else /* Firmware may bring its own, and the rest of the process keeps the C library's. */
#define REPLACES __attribute__((weak, visibility("hidden")))
#endif

REPLACES void exit(int status) { dead_end("called exit(%d)", status); }
REPLACES void _Exit(int status) { dead_end("called _Exit(%d)", status); }
REPLACES void abort(void) { dead_end("called abort()"); }

#ifdef _WIN32

static void failed(const char *test, const char *file, unsigned line)
{
    dead_end(FAILED_ASSERTION, test, file, line);
}
void (*__imp__assert)(const char *, const char *, unsigned) = failed;

static PVOID vectored_handler;
static DWORD firmware_thread;
static EXCEPTION_RECORD crash;
static HANDLE timer;
enum { JUMP_TO_ITSELF = 0xFEEB };

/* As if the interrupted code had called `function`, on an aligned stack. */
static void resume_at(CONTEXT *context, void (*function)(void))
{
    context->Rsp = (context->Rsp & ~(DWORD64)15) - 40;
    context->Rip = (DWORD64)function;
}

static void report_crash(void)
{
    if (crash.ExceptionCode == EXCEPTION_ACCESS_VIOLATION)
        dead_end(BAD_ADDRESS, (unsigned long long)crash.ExceptionInformation[1]);
    dead_end("crashed with the exception 0x%lx", crash.ExceptionCode);
}

static LONG WINAPI on_crash(EXCEPTION_POINTERS *info)
{
    int is_error = info->ExceptionRecord->ExceptionCode >> 28 == 0xC;
    if (in_host || !is_error || GetCurrentThreadId() != firmware_thread)
        return EXCEPTION_CONTINUE_SEARCH;
    crash = *info->ExceptionRecord;
    resume_at(info->ContextRecord, report_crash);
    return EXCEPTION_CONTINUE_EXECUTION;
}

static void CALLBACK on_tick(PVOID unused, BOOLEAN fired)
{
    CONTEXT context = {.ContextFlags = CONTEXT_CONTROL};
    HANDLE thread = OpenThread(THREAD_ALL_ACCESS, FALSE, firmware_thread);
    (void)unused, (void)fired;
    SuspendThread(thread);
    if (GetThreadContext(thread, &context) && !in_host && *(WORD *)context.Rip == JUMP_TO_ITSELF) {
        resume_at(&context, leave_empty_loop);
        SetThreadContext(thread, &context);
    }
    ResumeThread(thread);
    CloseHandle(thread);
}

static void catch_crashes(void)
{
    firmware_thread = GetCurrentThreadId();
    vectored_handler = AddVectoredExceptionHandler(1, on_crash);
    CreateTimerQueueTimer(&timer, NULL, on_tick, NULL, TICK_MS, TICK_MS, 0);
}

static void release_crashes(void)
{
    DeleteTimerQueueTimer(NULL, timer, INVALID_HANDLE_VALUE);
    RemoveVectoredExceptionHandler(vectored_handler);
}

#else

REPLACES void _exit(int status) { dead_end("called _exit(%d)", status); }

REPLACES void __assert_fail(const char *test, const char *file, unsigned line, const char *function)
{
    dead_end(FAILED_ASSERTION ", in %s", test, file, line, function);
}

REPLACES void __assert_rtn(const char *function, const char *file, int line, const char *test)
{
    dead_end(FAILED_ASSERTION ", in %s", test, file, line, function);
}

enum { CRASHES = 6 };
static const int crash_signals[CRASHES] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT};
static struct sigaction earlier_actions[CRASHES];
static struct sigaction earlier_tick;
static struct itimerval earlier_timer;
static stack_t earlier_stack;
static char signal_stack[1 << 17]; /* the firmware's own may be what ran out */
static pthread_t firmware_thread;

static void release_crashes(void)
{
    setitimer(ITIMER_VIRTUAL, &earlier_timer, NULL);
    sigaction(SIGVTALRM, &earlier_tick, NULL);
    for (int n = 0; n < CRASHES; n++)
        sigaction(crash_signals[n], &earlier_actions[n], NULL);
    sigaltstack(&earlier_stack, NULL);
}

static void on_crash(int number, siginfo_t *info, void *context)
{
    (void)context;
    if (in_host || !pthread_equal(pthread_self(), firmware_thread)) {
        release_crashes();
        raise(number);
    } else if (number == SIGSEGV || number == SIGBUS)
        dead_end(BAD_ADDRESS, (unsigned long long)(uintptr_t)info->si_addr);
    else if (number == SIGFPE)
        dead_end("divided by zero");
    else if (number == SIGABRT)
        dead_end("was aborted, as by an exception that nothing catches");
    else
        dead_end("ran into a trap or an illegal instruction");
}

static void on_tick(int number)
{
    static unsigned long progress_before;
    static int idle_ticks;
    if (!pthread_equal(pthread_self(), firmware_thread)) {
        pthread_kill(firmware_thread, number);
        return;
    }
    idle_ticks = in_host || progress != progress_before ? 0 : idle_ticks + 1;
    progress_before = progress;
    if (idle_ticks == 2)
        leave_empty_loop();
}

static void catch_crashes(void)
{
    struct itimerval ticks = {{0, TICK_MS * 1000}, {0, TICK_MS * 1000}}; /* of processor time */
    struct sigaction tick = {.sa_handler = on_tick, .sa_flags = SA_RESTART};
    stack_t stack = {.ss_sp = signal_stack, .ss_size = sizeof signal_stack};
    struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    firmware_thread = pthread_self();
    sigaltstack(&stack, &earlier_stack);
    for (int n = 0; n < CRASHES; n++)
        sigaction(crash_signals[n], &action, &earlier_actions[n]);
    sigaction(SIGVTALRM, &tick, &earlier_tick);
    setitimer(ITIMER_VIRTUAL, &ticks, &earlier_timer);
}

#endif
