/* Assertions, crashes and empty loops on Linux and macOS. dead_ends.c includes this. */

REPLACED(__assert_fail)(const char *test, const char *file, unsigned line, const char *function)
{
    dead_end(FAILED_ASSERTION ", in %s", test, file, line, function);
}

REPLACED(__assert_rtn)(const char *function, const char *file, int line, const char *test)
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
        dead_end(DIVIDED_BY_ZERO);
    else if (number == SIGABRT)
        dead_end(ABORTED);
    else
        dead_end(TRAPPED);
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

static intptr_t call_entry(entry_point entry, const intptr_t *a)
{
    return entry(a[0], a[1], a[2], a[3], a[4], a[5]);
}
