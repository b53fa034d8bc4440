/* A host that holds an A80604 unit to the rules of FMI 2.0. It is linked with the unit.
 *
 *     host MODEL_DESCRIPTION RESOURCE_URI
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2Functions.h"

#define CHECK(holds) ((holds) ? (void)0 : (printf("line %d: %s\n%s\n", __LINE__, #holds, said), exit(1)))
#define REFUSED(call, reason) (said[0] = 0, CHECK((call) == fmi2Error && strstr(said, reason)))

static char description[1 << 20], guid[100], said[8000];

static void logger(fmi2ComponentEnvironment environment, fmi2String instance, fmi2Status status,
                   fmi2String category, fmi2String format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(said, sizeof said, format, arguments);
    va_end(arguments);
    CHECK(environment == description && !strcmp(instance, "unit"));
    CHECK(status != fmi2Fatal && strstr(description, category));
}

static fmi2ValueReference reference(const char *name)
{
    char wanted[100];
    snprintf(wanted, sizeof wanted, "name=\"%s\" valueReference=\"", name);
    CHECK(strstr(description, wanted));
    return (fmi2ValueReference)atoi(strstr(description, wanted) + strlen(wanted));
}

#define SET(Type, c, name, value) \
    fmi2Set##Type(c, (fmi2ValueReference[]){reference(name)}, 1, (fmi2##Type[]){value})

static int is_in(fmi2Component c, const char *region, const char *state)
{
    fmi2String texts[2];
    fmi2ValueReference references[] = {reference(region), reference("corner")};
    CHECK(fmi2GetString(c, references, 2, texts) == fmi2OK && !strcmp(texts[1], "typ"));
    return !strcmp(texts[0], state);
}

/* The unit must copy the name and the callbacks. */
static fmi2Component instantiate(fmi2Type type, const char *id, const char *uri)
{
    char name[] = "unit";
    fmi2CallbackFunctions callbacks = {logger, NULL, NULL, NULL, description};
    fmi2Component c = fmi2Instantiate(name, type, id, uri, &callbacks, fmi2False, fmi2False);
    memset(name, 0, sizeof name);
    return c;
}

static void start(fmi2Component c)
{
    CHECK(fmi2SetupExperiment(c, fmi2False, 0, 2.0, fmi2True, 3.0) == fmi2OK);
    CHECK(fmi2EnterInitializationMode(c) == fmi2OK);
    CHECK(is_in(c, "state.power", "lockout"));
    CHECK(SET(Real, c, "VIN", 12) == fmi2OK);
    CHECK(is_in(c, "state.power", "sleep")); /* outputs follow inputs while initialising */
    CHECK(fmi2ExitInitializationMode(c) == fmi2OK);
}

static void states(fmi2Component c, fmi2Component other)
{
    fmi2FMUstate state = NULL, copy = (fmi2FMUstate)description;
    size_t size;
    CHECK(fmi2GetFMUstate(c, &state) == fmi2OK);
    CHECK(SET(Boolean, c, "EN", 7) == fmi2OK && fmi2DoStep(c, 2.0, 1e-5, fmi2True) == fmi2OK);
    CHECK(fmi2GetFMUstate(c, &state) == fmi2OK); /* into the one that it has */
    CHECK(fmi2SerializedFMUstateSize(c, state, &size) == fmi2OK);
    fmi2Byte *bytes = malloc(size + 1);
    CHECK(fmi2SerializeFMUstate(c, state, bytes + 1, size) == fmi2OK); /* not aligned */
    REFUSED(fmi2SerializeFMUstate(c, state, bytes, size - 1), "does not fit");
    REFUSED(fmi2DoStep(c, 2.00001, 1e-5, fmi2True), "cannot follow an error");
    CHECK(fmi2SetFMUstate(c, state) == fmi2OK && fmi2DoStep(c, 2.00001, 1e-5, fmi2True) == fmi2OK);

    REFUSED(fmi2DeSerializeFMUstate(other, bytes + 1, size - 1, &copy), "damaged");
    REFUSED(fmi2DeSerializeFMUstate(other, bytes + 1, 3, &copy), "damaged");
    bytes[size / 2] ^= 1;
    REFUSED(fmi2DeSerializeFMUstate(other, bytes + 1, size, &copy), "damaged");
    bytes[size / 2] ^= 1;
    CHECK(fmi2DeSerializeFMUstate(other, bytes + 1, size, &copy) == fmi2OK);
    CHECK(fmi2SetFMUstate(other, copy) == fmi2OK && is_in(other, "state.power", "enabled"));
    CHECK(fmi2DoStep(other, 2.00001, 1e-5, fmi2True) == fmi2OK);
    CHECK(fmi2FreeFMUstate(c, &state) == fmi2OK && !state && fmi2FreeFMUstate(c, &state) == fmi2OK);
    CHECK(fmi2FreeFMUstate(other, &copy) == fmi2OK);
    free(bytes);
}

int main(int count, char **arguments)
{
    CHECK(count == 3);
    FILE *file = fopen(arguments[1], "r");
    CHECK(file && fread(description, 1, sizeof description - 1, file) && !fclose(file));
    CHECK(sscanf(strstr(description, "guid=\""), "guid=\"%99[^\"]", guid) == 1);
    const char *uri = arguments[2];
    char short_uri[2000];
    snprintf(short_uri, sizeof short_uri, "file:%s/", uri + strlen("file://"));

    CHECK(!strcmp(fmi2GetVersion(), "2.0") && !strcmp(fmi2GetTypesPlatform(), "default"));
    CHECK(!instantiate(fmi2ModelExchange, guid, uri) && strstr(said, "co-simulation"));
    CHECK(!instantiate(fmi2CoSimulation, "{other}", uri) && strstr(said, "GUID"));
    CHECK(!instantiate(fmi2CoSimulation, NULL, uri) && strstr(said, "null"));
    if (strstr(description, "needsExecutionTool")) {
        CHECK(!instantiate(fmi2CoSimulation, guid, "file:///nowhere%") && strstr(said, "nowhere%"));
        CHECK(!instantiate(fmi2CoSimulation, guid, NULL) && strstr(said, "resources"));
    }
    fmi2FreeInstance(NULL);
    CHECK(fmi2DoStep(NULL, 0, 1, fmi2True) == fmi2Error && fmi2Terminate(NULL) == fmi2Error);

    fmi2Component c = instantiate(fmi2CoSimulation, guid, uri);
    fmi2Component other = instantiate(fmi2CoSimulation, guid, short_uri);
    CHECK(c && other);
    REFUSED(fmi2DoStep(c, 0, 1, fmi2True), "before fmi2EnterInitializationMode");
    CHECK(fmi2Reset(c) == fmi2OK);
    CHECK(fmi2SetReal(c, NULL, 0, NULL) == fmi2OK && fmi2GetInteger(c, NULL, 0, NULL) == fmi2OK);
    start(c);
    states(c, other);

    fmi2Real time;
    fmi2Status status;
    CHECK(fmi2GetRealStatus(c, fmi2LastSuccessfulTime, &time) == fmi2OK && time > 2.0000199);
    CHECK(fmi2GetStatus(c, fmi2DoStepStatus, &status) == fmi2Discard);
    CHECK(fmi2SetDebugLogging(c, fmi2True, 1, (fmi2String[]){"logMore"}) == fmi2Warning);
    CHECK(SET(Boolean, c, "EN", fmi2False) == fmi2OK);
    CHECK(fmi2DoStep(c, 2.00002, 0.99998, fmi2True) <= fmi2Warning);
    REFUSED(fmi2DoStep(c, 3.0, 0.001, fmi2True), "passes the stop time");
    CHECK(fmi2Terminate(c) == fmi2OK && is_in(c, "state.power", "sleep"));

    CHECK(fmi2Reset(c) == fmi2OK);
    start(c);
    CHECK(fmi2Terminate(c) == fmi2OK);
    REFUSED(SET(Real, c, "VIN", 5), "after fmi2Terminate");
    CHECK(fmi2Reset(c) == fmi2OK);
    REFUSED(SET(String, c, "corner", NULL), "null pointer");
    CHECK(fmi2Reset(c) == fmi2OK);
    REFUSED(SET(Integer, c, "VIN", 1), "no Integer");
    REFUSED(fmi2CancelStep(c), "does not offer");
    CHECK(fmi2DoStep(other, 2.00002, 1e-5, fmi2True) == fmi2OK); /* errors stay in their instance */
    fmi2FreeInstance(c);
    fmi2FreeInstance(other);
    puts("all rules kept");
    return 0;
}
