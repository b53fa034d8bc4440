// A sketch as people write one: no includes, and functions used before they are defined.
const int EN_PIN = 7, PWM_PIN = 9, FAULT_PIN = 2;
volatile bool faulted = false;
struct Step { byte level; };

void setup() {
  Serial.begin(9600);
  pinMode(FAULT_PIN, INPUT_PULLUP);
  attachInterrupt(digitalPinToInterrupt(FAULT_PIN), onFault, FALLING);
  pinMode(EN_PIN, OUTPUT);
  digitalWrite(EN_PIN, HIGH);
  show({51});
}

void loop() {
  while (!faulted) {}
  Serial.print("fault { at ");
  Serial.println(String(millis()) + " ms, " + 1.5);
  Serial.println(analogRead(A0), HEX);
  digitalWrite(LED_BUILTIN, HIGH);
  faulted = false;
}

void onFault() { faulted = true; }

static void show(const Step &step)
{
  analogWrite(PWM_PIN, constrain(map(step.level, 0, 255, 0, 255), 0, max(255, 1.0)));
}
