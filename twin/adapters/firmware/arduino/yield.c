/* For a sketch with no yield of its own. MinGW's linker does not find the weak one in arduino.cpp. */
void yield(void) {}
