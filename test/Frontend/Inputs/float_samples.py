"""Prints a program whose end is reached only if the formulas allow the true result
of each of some floating-point operations."""

import random
import struct

draw = random.Random(1)
EDGES = [0.0, -0.0, 5e-324, 2.0**-1022, 2.0**-149, 1.0, 2.0**0.5, 1.4427, 1.999999]


def operand():
    return draw.choice([*EDGES, draw.uniform(-1e9, 1e9)]) * draw.choice([1, -1, 3e10])


def bits(value):
    return struct.unpack("q", struct.pack("d", value))[0]


print("void reach_error(void);")
print("static long long bits(double x) { return *(long long *)&x; }")
print("int main(void) {\n  double x, y; long long n;")
for _ in range(12):
    x, y, n = operand(), operand() or 1.0, draw.randrange(-(2**40), 2**40)
    print(f"  x = {x.hex()}, y = {y.hex()}, n = {n};")
    single = struct.unpack("f", struct.pack("f", x))[0]
    results = {"x + y": x + y, "x - y": x - y, "x * y": x * y, "x / y": x / y}
    for text, value in (results | {"n": float(n), "(float)x": single}).items():
        print(f"  if (bits({text}) != (long long){bits(value) % 2**64}U) return 0;")
    print(f"  if ((x < y) != {x < y:d} || (x >= y) != {x >= y:d}) return 0;")
print("  reach_error();\n  return (int)x;\n}")
