/* The smallest FMI 2.0 host, for Linux: it lights an A80604 board, opens a string and rolls back.
 *
 *     host FOLDER IDENTIFIER     (an unzipped FMU, and the name of its binary)
 *
 * docs/guide/fmi.md says how to build and run it.
 */
#include <dlfcn.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2FunctionTypes.h"

static void *binary;
static char description[1 << 20];

static void *need(void *pointer, const char *what)
{
    if (!pointer) {
        fprintf(stderr, "failed: %s\n", what);
        exit(1);
    }
    return pointer;
}

#define FMI(name) ((fmi2##name##TYPE *)need(dlsym(binary, "fmi2" #name), #name))
#define CALL(name, ...) need(FMI(name)(__VA_ARGS__) <= fmi2Warning ? binary : NULL, #name)

static void logger(fmi2ComponentEnvironment environment, fmi2String instance, fmi2Status status,
                   fmi2String category, fmi2String format, ...)
{
    (void)environment, (void)instance, (void)status, (void)category;
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
}

/* A real host would parse the XML. */
static fmi2ValueReference reference(const char *name)
{
    char wanted[100];
    snprintf(wanted, sizeof wanted, "name=\"%s\" valueReference=\"", name);
    return atoi((char *)need(strstr(description, wanted), name) + strlen(wanted));
}

static void turn_on(fmi2Component fmu, const char *name)
{
    CALL(SetBoolean, fmu, (fmi2ValueReference[]){reference(name)}, 1, (fmi2Boolean[]){fmi2True});
}

static void step_and_show(fmi2Component fmu, double from, double size)
{
    fmi2Real current;
    fmi2Boolean fault;
    CALL(DoStep, fmu, from, size, fmi2False);
    CALL(GetReal, fmu, (fmi2ValueReference[]){reference("ILED2")}, 1, &current);
    CALL(GetBoolean, fmu, (fmi2ValueReference[]){reference("FAULT")}, 1, &fault);
    printf("%.0f ms: ILED2 %.1f mA, FAULT %d\n", (from + size) * 1e3, current * 1e3, fault);
}

int main(int count, char **arguments)
{
    char folder[PATH_MAX], path[2 * PATH_MAX], guid[100];
    need(count == 3 ? realpath(arguments[1], folder) : NULL, "usage: host FOLDER IDENTIFIER");

    snprintf(path, sizeof path, "%s/modelDescription.xml", folder);
    FILE *file = need(fopen(path, "r"), path);
    description[fread(description, 1, sizeof description - 1, file)] = '\0';
    fclose(file);
    sscanf(need(strstr(description, "guid=\""), "guid"), "guid=\"%99[^\"]", guid);

    snprintf(path, sizeof path, "%s/binaries/linux64/%s.so", folder, arguments[2]);
    binary = dlopen(path, RTLD_NOW);
    need(binary, dlerror());

    fmi2CallbackFunctions callbacks = {logger, calloc, free, NULL, NULL};
    snprintf(path, sizeof path, "file://%s/resources", folder);
    fmi2Component fmu = FMI(Instantiate)("board", fmi2CoSimulation, guid, path, &callbacks, 0, 1);
    need(fmu, "Instantiate");
    CALL(SetupExperiment, fmu, fmi2False, 0, 0, fmi2False, 0);
    CALL(EnterInitializationMode, fmu);
    CALL(SetReal, fmu, (fmi2ValueReference[]){reference("VIN")}, 1, (fmi2Real[]){12});
    turn_on(fmu, "EN");
    turn_on(fmu, "PWM");
    CALL(ExitInitializationMode, fmu);
    step_and_show(fmu, 0, 0.025);

    fmi2FMUstate healthy = NULL;
    CALL(GetFMUstate, fmu, &healthy);
    turn_on(fmu, "fault.string_open2");
    step_and_show(fmu, 0.025, 0.005);
    CALL(SetFMUstate, fmu, healthy);
    step_and_show(fmu, 0.025, 0.005);

    CALL(FreeFMUstate, fmu, &healthy);
    CALL(Terminate, fmu);
    FMI(FreeInstance)(fmu);
    return 0;
}
