// A sensor's path: a biquad filter, a controller that saturates, and a report of the statistics.
#include <stdio.h>

#include "kernels.h"

#define SAMPLES 128

typedef struct {
  int32_t forward[3], backward[2];
  int32_t inputs[2], outputs[2];
} biquad_t;

static int32_t clamp(int32_t value, int32_t limit) {
  return value > limit ? limit : value < -limit ? -limit : value;
}

static int32_t filter(biquad_t *biquad, int32_t input) {
  int64_t sum = (int64_t)biquad->forward[0] * input;
  for (int i = 0; i < 2; i++) {
    sum += (int64_t)biquad->forward[i + 1] * biquad->inputs[i];
    sum -= (int64_t)biquad->backward[i] * biquad->outputs[i];
  }
  biquad->inputs[1] = biquad->inputs[0];
  biquad->inputs[0] = input;
  biquad->outputs[1] = biquad->outputs[0];
  return biquad->outputs[0] = (int32_t)(sum >> 28);
}

uint32_t kernel_filter(uint32_t seed) {
  static biquad_t low_pass = {.forward = {18107387, 36214774, 18107387},
                              .backward = {-306816492, 110810585}};
  int32_t integral = 0, previous = 0, peak = 0;
  uint64_t energy = 0;
  uint32_t gain = next_random(&seed) % 13 + 3;
  for (int i = 0; i < SAMPLES; i++) {
    int32_t error = filter(&low_pass, (int16_t)next_random(&seed));
    integral = clamp(integral + error / 8, 20000);
    int32_t drive = clamp((error * 5 + integral + (error - previous) * 2) / (int32_t)gain, 8191);
    previous = error;
    peak = drive > peak ? drive : peak;
    energy += (uint64_t)((int64_t)drive * drive);
  }
  char report[48];
  int length = snprintf(report, sizeof report, "peak %ld, power %lu", peak,
                        (uint32_t)(energy / (SAMPLES * gain)));
  uint32_t digest = (uint32_t)integral;
  for (int i = 0; i < length; i++) {
    digest = mix(digest, report[i]);
  }
  return digest;
}
