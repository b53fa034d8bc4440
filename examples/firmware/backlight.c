/* Start an A80604 backlight, and recover it from a latched fault. */
#include "twin_hal.h"

/* The chip forgets its faults once EN has been low for tEN(OFF): 16 ms typical, 22 ms at most. */
#ifndef RESET_PULSE_MS
#define RESET_PULSE_MS 25
#endif

#define START_UP_MS 30 /* FAULT says nothing of the strings until soft start has ended */
#define ATTEMPTS 3

void backlight_start(void)
{
    twin_gpio_write("EN", true);
    twin_pwm_set("PWM", 200, 0.5);
    twin_delay_ms(START_UP_MS);
}

/* 1 if the chip is running with no fault, 0 if we gave up. */
int backlight_recover(void)
{
    for (int attempt = 0; attempt < ATTEMPTS && !twin_gpio_read("FAULT"); attempt++) {
        twin_gpio_write("EN", false);
        twin_delay_ms(RESET_PULSE_MS);
        backlight_start();
    }
    return twin_gpio_read("FAULT");
}
