// An Uno with three cameras: an MB86S02 on Wire, an SS-11X on Serial, and a CXD1261's shutter port
// on pins 2 to 4. It says what it finds on pin 8. Nothing here knows of the simulation.
#include <SoftwareSerial.h>
#include <Wire.h>

#ifndef STROBE_MICROSECONDS
#define STROBE_MICROSECONDS 2  // The CXD1261 allows 50.
#endif

const uint8_t strobePin = 2, clockPin = 3, dataPin = 4;
const uint8_t sensorAddress = 0x61;
SoftwareSerial console(9, 8);

void writeRegister(uint8_t address, uint8_t value) {
  Wire.beginTransmission(sensorAddress);
  Wire.write(address);
  Wire.write(value);
  if (Wire.endTransmission() != 0) console.println("MB86S02: no answer");
}

int readRegister(uint8_t address) {
  Wire.beginTransmission(sensorAddress);
  Wire.write(address);
  Wire.endTransmission(false);
  Wire.requestFrom(sensorAddress, uint8_t{1});
  return Wire.read();
}

void mirrorTheSensor() {
  const uint8_t md1 = 0x02, mirror = 0x01;
  writeRegister(md1, readRegister(md1) | mirror);
  console.print("MB86S02: MD1 is ");
  console.println(readRegister(md1), HEX);
}

void readTheGains() {
  const uint8_t request[] = {0x05, 0x01, 0x0F, 0x23, 0x02};  // Two bytes of category 15.
  uint8_t reply[3];
  Serial.write(request, sizeof request);
  const size_t count = Serial.readBytes(reply, sizeof reply);
  console.print("SS-11X:");
  for (size_t n = 0; n < count; ++n) {
    console.print(' ');
    console.print(reply[n], HEX);
  }
  console.println();
}

void sendShutterWord(uint16_t word) {
  for (int bit = 0; bit < 12; ++bit) {
    digitalWrite(clockPin, LOW);
    digitalWrite(dataPin, bitRead(word, bit));
    digitalWrite(clockPin, HIGH);
  }
  digitalWrite(strobePin, LOW);
  delayMicroseconds(STROBE_MICROSECONDS);
  digitalWrite(strobePin, HIGH);
}

void setup() {
  for (uint8_t pin = strobePin; pin <= dataPin; ++pin) {
    digitalWrite(pin, HIGH);  // First, so that the pin never drives low.
    pinMode(pin, OUTPUT);
  }
  console.begin(19200);
  Serial.begin(19200);
  Wire.begin();

  sendShutterWord(0x400 | 0x108);  // High speed, 1/1000 s.
  mirrorTheSensor();
  delay(200);  // The SS-11X starts for ten fields.
  readTheGains();
}

void loop() {}
