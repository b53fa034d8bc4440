/* What the host can offer of this header is in Arduino.h. */
#include "../Arduino.h"
