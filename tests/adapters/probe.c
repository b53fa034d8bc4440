/* Firmware that tries each call of twin_hal.h. */
#include <stddef.h>

#include "twin_hal.h"

int boots, falls, reached_the_end;
uint64_t fell_at_ns;

int boot(void) { return ++boots; }
int rand(void) { return 4; } /* named like a function of libc */
int roll(void) { return rand(); }
bool is_negative(int number) { return number < 0; }
void write_pin(const char *pin, int level) { twin_gpio_write(pin, level); reached_the_end = 1; }
void set_adim(int millivolts) { twin_dac_write("ADIM", millivolts / 1e3); }
void read_signal(const char *name, double *value) { *value = twin_adc_read(name); }

void light(void)
{
    twin_gpio_write("EN", true);
    twin_gpio_write("PWM", true);
    twin_delay_ms(25);
}

uint32_t poll_for_fault(void)
{
    while (twin_gpio_read("FAULT"))
        ;
    return twin_time_us();
}

static void on_fault(void)
{
    falls++;
    fell_at_ns = twin_time_ns();
    twin_delay_us(10);
    twin_gpio_write("EN", false);
}

void watch(bool on) { twin_gpio_on_edge("FAULT", TWIN_FALLING, on ? on_fault : NULL); }

void blink_for_ever(void)
{
    for (bool on = false;; on = !on) {
        twin_gpio_write("PWM", on);
        twin_delay_ms(1);
    }
}

/* Writes the duty four times in each period. */
void fade(void)
{
    for (int step = 0; step < 40; step++) {
        twin_pwm_set("PWM", 1000, 0.3 + step * 1e-4);
        twin_delay_us(249);
    }
}
