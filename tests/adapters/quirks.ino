// What the Arduino tools accept, and what an Uno would not do as asked.
#include <avr/pgmspace.h>
#include <util/delay.h>

const uint8_t PROGMEM gamma[] = {0, B1, B00110011};
int index = 2, y1;

struct Backlight {
  Backlight(int pin) { pinMode(pin, OUTPUT); digitalWrite(pin, HIGH); }
} backlight(7), lamp(13);

#ifdef ESP32
void onTimer(hw_timer_t *timer) {}
#endif

#if ARDUINO >= 100
void setup() {
#else
void begin() {
#endif
  pinMode(2, INPUT);
  digitalWrite(2, HIGH);  // the old way to a pull-up
  String command = " Set 12\n";
  command.trim();
  Serial.println(command.substring(command.indexOf(' ') + 1).toInt() + level());
  say(F("word "), word(1, 2));
  digitalWrite(4, LOW);
  analogWrite(8, 300);
  analogWrite(8, level());
  delayMicroseconds(25000);
  _delay_ms(0.5);
  yield();
}

struct Step { int duty; };
void apply(Step step);

void loop() { apply({1}); }
void apply(Step step) { delay(step.duty); }
void say(const __FlashStringHelper *label, word n) { Serial.println(label + String(n)); }
int level() { return pgm_read_byte(&gamma[index]); }
