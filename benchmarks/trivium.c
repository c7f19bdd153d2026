/* Trivium's sum over a cube, bit-sliced by hand: each bit of a vector runs the cipher on one IV.
 * Usage: trivium ROUNDS KEY INDEX..., with KEY as 80 bits from k0. Other IV bits are 0. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#if defined __AVX512F__
#define LANE_BITS 9
#elif defined __AVX2__
#define LANE_BITS 8
#else
#define LANE_BITS 7
#endif
#define WORDS (1 << (LANE_BITS - 6))
typedef uint64_t V __attribute__((vector_size(8 * WORDS)));

/* Each register is a sequence that grows at its end. After a burst of clocks the last HISTORY
 * entries move to the front, so that all stays in the first cache. */
enum { HISTORY = 111, BURST = 128 };
typedef struct { V a, b, c; } Clock;
static Clock window[HISTORY + BURST];

static V first_bit(int rounds) {
    for (;;) {
        Clock *p = window + HISTORY, *end = p + (rounds < BURST ? rounds : BURST);
        for (; p < end; p++) {
            p->a = p[-66].c ^ p[-111].c ^ (p[-109].c & p[-110].c) ^ p[-69].a;
            p->b = p[-66].a ^ p[-93].a ^ (p[-91].a & p[-92].a) ^ p[-78].b;
            p->c = p[-69].b ^ p[-84].b ^ (p[-82].b & p[-83].b) ^ p[-87].c;
        }
        if ((rounds -= BURST) <= 0)
            return p[-66].a ^ p[-93].a ^ p[-69].b ^ p[-84].b ^ p[-66].c ^ p[-111].c;
        for (int i = 0; i < HISTORY; i++) window[i] = window[BURST + i];
    }
}

int main(int count, char **words) {
    const V zero = {0};
    int rounds = atoi(words[1]), size = count - 3;
    V *cube[80], lanes[LANE_BITS] = {0}, sum = zero;
    int64_t key[HISTORY] = {0};
    for (int i = 0; i < 80; i++) key[HISTORY - 1 - i] = -(words[2][i] == '1');
    for (int i = 0; i < size; i++) cube[i] = &window[HISTORY - 1 - atoi(words[3 + i])].b;
    for (int i = 0; i < LANE_BITS; i++)
        for (uint64_t lane = 0; lane < 64 * WORDS; lane++)
            lanes[i][lane / 64] |= (lane >> i & 1) << lane % 64;
    for (uint64_t step = 0; step < 1ull << (size - LANE_BITS); step++) {
        for (int i = 0; i < HISTORY; i++) window[i] = (Clock){zero + key[i], zero, zero};
        for (int i = 0; i < 3; i++) window[i].c = ~zero;
        for (int i = 0; i < LANE_BITS; i++) *cube[i] = lanes[i];
        for (int i = LANE_BITS; i < size; i++) *cube[i] = zero - (step >> (i - LANE_BITS) & 1);
        sum ^= first_bit(rounds);
    }
    uint64_t folded = 0;
    for (int w = 0; w < WORDS; w++) folded ^= sum[w];
    printf("%d\n", __builtin_parityll(folded));
}
