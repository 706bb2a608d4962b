// AES-128 (FIPS 197) with lookup tables, for any processor. It does not run in constant time, which
// is harmless because test data is no secret.
#include "aes.h"

namespace fastfill {
namespace {

constexpr uint8_t timesTwo(uint8_t x) { return static_cast<uint8_t>((x << 1) ^ ((x >> 7) * 0x1b)); }

struct Tables {
  uint8_t substitute[256] = {};
  uint32_t column[4][256] = {};  // For each row, SubBytes and MixColumns in one lookup.

  constexpr Tables() {
    // The powers of 3 give every element of the field, so the inverse of 3^i is 3^(255 - i).
    uint8_t power[256] = {1};
    for (int i = 1; i < 256; ++i) power[i] = power[i - 1] ^ timesTwo(power[i - 1]);
    substitute[0] = 0x63;
    for (int i = 0; i < 255; ++i) {
      const unsigned inverse = power[255 - i];
      const unsigned spread = inverse ^ inverse << 1 ^ inverse << 2 ^ inverse << 3 ^ inverse << 4;
      substitute[power[i]] = static_cast<uint8_t>(spread ^ spread >> 8 ^ 0x63);
    }
    for (int i = 0; i < 256; ++i) {
      const uint32_t once = substitute[i];
      const uint32_t twice = timesTwo(substitute[i]);
      uint32_t mixed = twice << 24 | once << 16 | once << 8 | (once ^ twice);
      for (auto& row : column) {
        row[i] = mixed;
        mixed = mixed >> 8 | mixed << 24;
      }
    }
  }
};

constexpr Tables kTables;

uint32_t bigEndianWord(const uint8_t* bytes) {
  return uint32_t{bytes[0]} << 24 | uint32_t{bytes[1]} << 16 | uint32_t{bytes[2]} << 8 | bytes[3];
}

using State = std::array<uint32_t, 4>;

uint8_t shiftedByte(const State& state, int column, int row) {
  return static_cast<uint8_t>(state[(column + row) % 4] >> (24 - 8 * row));
}

uint32_t mixedColumn(const State& state, int column) {
  return kTables.column[0][shiftedByte(state, column, 0)] ^
         kTables.column[1][shiftedByte(state, column, 1)] ^
         kTables.column[2][shiftedByte(state, column, 2)] ^
         kTables.column[3][shiftedByte(state, column, 3)];
}

void encrypt(const RoundKeys& keys, uint64_t high, uint64_t low, uint8_t* out, size_t batches) {
  State words[10];
  for (int round = 0; round < 10; ++round) {
    for (int i = 0; i < 4; ++i) words[round][i] = bigEndianWord(&keys[round][4 * i]);
  }
  for (size_t left = batches * AesKernel::kBatchBlocks; left > 0; --left, ++low, out += 16) {
    State state = {static_cast<uint32_t>(high >> 32), static_cast<uint32_t>(high),
                   static_cast<uint32_t>(low >> 32), static_cast<uint32_t>(low)};
    for (int i = 0; i < 4; ++i) state[i] ^= words[0][i];
    for (int round = 1; round < 10; ++round) {
      const State& key = words[round];
      state = {mixedColumn(state, 0) ^ key[0], mixedColumn(state, 1) ^ key[1],
               mixedColumn(state, 2) ^ key[2], mixedColumn(state, 3) ^ key[3]};
    }
    for (int i = 0; i < 16; ++i) {
      out[i] = kTables.substitute[shiftedByte(state, i / 4, i % 4)] ^ keys[10][i];
    }
  }
}

}  // namespace

RoundKeys expandKey(const Key& key) {
  RoundKeys keys = {key};
  uint8_t roundConstant = 1;
  for (size_t round = 1; round < keys.size(); ++round) {
    const Key& previous = keys[round - 1];
    Key& next = keys[round];
    for (int i = 0; i < 4; ++i) {
      next[i] = previous[i] ^ kTables.substitute[previous[12 + (i + 1) % 4]];
    }
    next[0] ^= roundConstant;
    for (int i = 4; i < 16; ++i) next[i] = previous[i] ^ next[i - 4];
    roundConstant = timesTwo(roundConstant);
  }
  return keys;
}

AesKernel portableKernel() { return {"portable", encrypt}; }

}  // namespace fastfill
