"""Small random C programs over arrays. A seed fixes the program.

Every variable is initialised. Undefined behaviour is rare, and of the kinds that
the sanitizers see for certain.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass

PRELUDE = """\
#include <stddef.h>
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t);
void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t);
void *memset(void *, int, size_t), free(void *), reach_error(void);
int memcmp(const void *, const void *, size_t), strcmp(const char *, const char *);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t);
char *strcat(char *, const char *), *strchr(const char *, int);
size_t strlen(const char *);
int __VERIFIER_nondet_int(void);
unsigned __VERIFIER_nondet_uint(void);
char __VERIFIER_nondet_char(void);
unsigned short __VERIFIER_nondet_ushort(void);
long long __VERIFIER_nondet_longlong(void);
#ifdef NATIVE
void observe(unsigned long long);
#define SEE(e) observe((long long)(e))
#else
#define SEE(e) \\
  do { if ((long long)(e) != __VERIFIER_nondet_longlong()) reach_error(); } while (0)
#endif
#define SIGN(e) ((e) < 0 ? -1 : (e) > 0)
"""

NARROW = ["signed char", "unsigned char", "short", "unsigned short"]
UNSIGNED = ["unsigned", "unsigned long", "unsigned long long"]
TYPES = [*NARROW, *UNSIGNED, "int", "int", "int", "long", "long long"]
INPUTS = ["int", "uint", "char", "ushort", "longlong"]
EDGES = ["127", "128", "255", "256", "32767", "65535", "2147483647", "4294967295u"]


@dataclass
class Array:
    """Something that can be indexed; `cell` has a {} for each length."""

    cell: str
    lengths: list[str]
    type: str
    # An expression for the first cell's address, if the cells are adjacent.
    base: str = ""


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.name = f"p{seed}"
        self.top: list[str] = []
        self.lines: list[str] = []
        self.scalars: list[str] = []
        self.arrays: list[Array] = []
        # Each loop counter, with the length that it stays below.
        self.counters: list[tuple[str, str]] = []
        self.actions: list[Callable[[], None]] = [self.assign] * 4
        self.endings: list[str] = []
        self.names = 0

    def pick(self, *options: str) -> str:
        return self.random.choice(options)

    def chance(self, percent: float) -> bool:
        return self.random.random() * 100 < percent

    def fresh(self, prefix: str) -> str:
        self.names += 1
        return f"{prefix}{self.names}"

    def emit(self, line: str) -> None:
        self.lines.append(line)

    # Expressions.

    def input(self) -> str:
        return f"__VERIFIER_nondet_{self.pick(*INPUTS)}()"

    def literal(self) -> str:
        if self.chance(15):
            return self.pick(*EDGES)
        return f"({self.random.randint(-9, 20)})"

    def variable(self) -> str:
        return self.pick(*self.scalars, *(name for name, _ in self.counters))

    def index(self, length: str) -> str:
        """Below `length`, but now and then equal to it."""
        own = [name for name, bound in self.counters if bound == length]
        slip = " + 1" if self.chance(1.5) else ""
        if own and self.chance(75):
            return self.pick(own[-1], own[0], f"{length} - 1 - {own[-1]}") + slip
        if self.chance(25):
            return self.pick("0", f"{length} - 1") + slip
        return f"(unsigned){self.variable()} % {length}{slip}"

    def cell(self, array: Array) -> str:
        return array.cell.format(*map(self.index, array.lengths))

    def place(self) -> str:
        if self.arrays and self.chance(65):
            return self.cell(self.random.choice(self.arrays))
        return self.pick(*self.scalars)

    def value(self, depth: int = 2) -> str:
        """An expression that is no constant."""
        if depth == 0 or self.chance(20):
            return self.place() if self.chance(70) else self.variable()
        a = self.value(depth - 1)
        b = self.literal() if self.chance(35) else self.value(depth - 1)
        narrow, wide, any_type = (self.pick(*t) for t in (NARROW, UNSIGNED, TYPES))
        sum_op = self.pick("+", "-", "*")
        if self.chance(3):
            return f"({a} {self.pick('+', '-', '*', '/', '%', '<<', '>>')} {b})"
        return self.pick(
            f"(({narrow}){a} {sum_op} (signed char){b})",
            f"(({wide}){a} {sum_op} ({wide}){b})",
            f"((long long)(int){a} {sum_op} (int){b})",
            f"({a} {self.pick('/', '%')} {self.pick('3', '-2', '8', '7u', '256')})",
            f"({a} {self.pick('/', '%')} ((signed char){b} | 1))",
            f"({a} {self.pick('&', '|', '^')} {b})",
            f"(({wide}){a} << ({b} & 31))",
            f"((unsigned char){a} << {self.random.randrange(23)})",
            f"({a} >> ({b} & 15))",
            f"({a} {self.pick('<', '<=', '>', '>=', '==', '!=', '&&', '||')} {b})",
            f"({self.value(0)} ? {a} : {b})",
            f"(({any_type}){a})",
            f"({self.pick('~', '!', f'-({narrow})', f'-({wide})', '(_Bool)')}{a})",
        )

    # Declarations.

    def fill(self, array: Array) -> None:
        names = [self.fresh("i") for _ in array.lengths]
        loops = "".join(
            f"for (int {i} = 0; {i} < {n}; {i}++) "
            for i, n in zip(names, array.lengths, strict=True)
        )
        value = self.pick(self.input(), names[-1], f"{self.variable()} ^ {names[0]}")
        self.emit(f"{loops}{array.cell.format(*names)} = {value};")
        self.arrays.append(array)

    def length(self) -> str:
        return self.pick("n", "n", "2", "3", "5")

    def literals(self, most: int) -> str:
        count = self.random.randint(1, most)
        return ", ".join(self.literal() for _ in range(count))

    def declare_array(self) -> None:
        a, kind = self.fresh("a"), self.pick(*TYPES)
        if self.chance(35):
            text = f"{kind} {self.name}{a}[4] = {{{self.literals(4)}}};"
            (self.top if self.chance(50) else self.lines).append(text)
            a = self.name + a
            self.arrays.append(Array(a + "[{}]", ["4"], kind, a))
            return
        length = self.length()
        self.emit(f"{kind} {a}[{length}];")
        self.fill(Array(a + "[{}]", [length], kind, a))

    def declare_matrix(self) -> None:
        m, kind = self.fresh("m"), self.pick(*TYPES)
        lengths = [self.length(), self.length()] + ["2"] * self.chance(20)
        self.emit(f"{kind} {m}{''.join(f'[{n}]' for n in lengths)};")
        self.fill(Array(m + "[{}]" * len(lengths), lengths, kind))

    def declare_block(self) -> None:
        h, size, kind = self.fresh("h"), self.fresh("size"), self.pick(*TYPES)
        array = Array(h + "[{}]", [size], kind, h)
        self.emit(f"int {size} = {self.length()};")
        if self.chance(40):
            self.emit(f"{kind} *{h} = calloc({size}, sizeof *{h});")
            self.arrays.append(array)
        else:
            self.emit(f"{kind} *{h} = malloc({size} * sizeof *{h});")
            self.fill(array)
        self.endings.append(f"free({h}{' + 1' if self.chance(2) else ''});")

        def grow() -> None:
            if self.chance(6):
                self.emit(f"free({h});")
            elif not self.counters:
                self.emit(f"{h} = realloc({h}, ({size} + 1) * sizeof *{h});")
                self.emit(f"{h}[{size}] = {self.variable()}; {size}++;")

        self.actions.append(grow)

    def declare_structs(self) -> None:
        s, length = self.fresh("s"), self.length()
        tag = f"struct {self.name}{s}"
        x, y, z = (self.pick(*TYPES) for _ in range(3))
        self.top.append(f"{tag} {{ {x} x; {y} y[3]; {z} z; }};")
        self.top.append(
            f"static {tag} {self.name}{s}f({tag} v) "
            "{ v.y[1] = v.x; v.x = v.z; return v; }"
        )
        if self.chance(50):
            self.emit(f"{tag} {s}[{length}]; memset({s}, 0, sizeof {s});")
        else:
            self.emit(f"{tag} *{s} = calloc({length}, sizeof *{s});")
            self.endings.append(f"free({s});")
        self.fill(Array(s + "[{}].x", [length], x))
        self.arrays.append(Array(s + "[{}].y[{}]", [length, "3"], y))
        self.arrays.append(Array(f"({s} + ({{}}))->z", [length], z))

        def copy() -> None:
            call = self.pick("", f"{self.name}{s}f")
            self.emit(f"{s}[{self.index(length)}] = {call}({s}[0]);")

        self.actions.append(copy)

    def declare_strings(self) -> None:
        s, t = self.fresh("s"), self.fresh("t")
        for name in (s, t):
            self.emit(f'char {name}[8] = "{self.pick("", "a", "abc", "abca", "b")}";')
            self.arrays.append(Array(name + "[{}]", ["3"], "char"))

        def use() -> None:
            a, b = self.random.sample([s, t], 2)
            found = f"strchr({a}, {self.pick('0', '97', '98')})"
            self.emit(
                self.pick(
                    f"SEE(strlen({a}));",
                    f"SEE(SIGN(strcmp({a}, {b})));",
                    f"strcpy({a}, {b});",
                    f"strncpy({a}, {b}, {self.random.randrange(8)});",
                    f"strcat({a}, {b});",
                    f"SEE({found} ? {found} - {a} : -1);",
                )
            )

        self.actions += [use, use]

    def flat(self) -> Array:
        return self.random.choice([a for a in self.arrays if a.base])

    def declare_pointer(self) -> None:
        """A pointer that moves between two arrays, perhaps kept in a table."""
        first, other = self.flat(), self.fresh("b")
        if first.base.startswith("h"):
            return
        p, size, length = self.fresh("q"), self.fresh("size"), self.length()
        self.emit(f"{first.type} {other}[{length}];")
        second = Array(other + "[{}]", [length], first.type, other)
        self.fill(second)
        if self.chance(40):
            self.emit(f"{first.type} *{p}[2] = {{0, {other}}};")
            p += "[1]"
        else:
            self.emit(f"{first.type} *{p} = {other};")
        self.emit(f"int {size} = {length};")
        self.arrays.append(Array(p + "[{}]", [size], first.type))
        self.arrays.append(Array(f"*({p} + ({{}}))", [size], first.type))

        def aim() -> None:
            target = self.random.choice([first, second])
            if self.counters:
                self.emit(f"SEE({p} == {target.base});")
                return
            skip = self.fresh("k")
            self.emit(
                f"{{ int {skip} = (unsigned){self.variable()} % {target.lengths[0]};"
                f" {p} = {target.base} + {skip};"
                f" {size} = {target.lengths[0]} - {skip}; SEE({p} - {target.base}); }}"
            )

        self.actions += [aim, aim]

    # Statements.

    def assign(self) -> None:
        value = self.input() if self.chance(10) else self.value()
        if self.chance(15):
            operator = self.pick("+=", "-=", "^=", "|=", "&=")
            self.emit(f"{self.place()} {operator} (signed char){value};")
        else:
            self.emit(f"{self.place()} = {value};")

    def use_bytes(self) -> None:
        a, b = self.flat(), self.flat()
        size_a, size_b = (f"{x.lengths[0]} * sizeof *{x.base}" for x in (a, b))
        common = f"({size_a} < {size_b} ? {size_a} : {size_b})"
        count = f"({self.index(f'({common} + 1)')})"
        if a.type == b.type and self.chance(70):
            count += f" / sizeof *{a.base} * sizeof *{a.base}"
        byte = f"((unsigned char *){a.base})[{self.index(f'({size_a})')}]"
        copy = "memmove" if a is b else self.pick("memcpy", "memmove")
        self.emit(
            self.pick(
                f"{copy}({a.base}, {b.base}, {count});",
                f"memmove({a.base} + 1, {a.base}, {size_a} - sizeof *{a.base});",
                f"memmove({a.base}, {a.base} + 1, {size_a} - sizeof *{a.base});",
                f"memset({a.base}, {self.pick('0', '1', self.variable())}, {count});",
                f"SEE(SIGN(memcmp({a.base}, {b.base}, {common})));",
                f"SEE({byte});",
                f"{byte} = {self.variable()};",
            )
        )

    def call(self) -> None:
        a, f = self.flat(), self.name + self.fresh("f")
        body = self.pick(
            f"return n == 0 ? 1 : 3 * {f}(a + 1, n - 1) + (unsigned)a[0];",
            f"if (n <= 1) return a[0]; a[0] ^= a[n - 1]; return {f}(a, n - 1);",
            "for (int i = 0; i < n; i++) if (a[i] > 3) return i; return -1;",
            "a[0] = a[n / 2]; return n;",
        )
        self.top.append(f"static unsigned {f}({a.type} *a, int n) {{ {body} }}")
        if self.chance(25):
            self.top.append(
                f"static unsigned {f}b({a.type} *a, int n) {{ return *a; }}"
            )
            f = f"({self.variable()} & 1 ? {f} : {f}b)"
        self.emit(f"{self.pick(*self.scalars)} = {f}({a.base}, {a.lengths[0]});")

    def walk(self) -> None:
        a, p = self.flat(), self.fresh("c")
        end = f"{a.base} + {a.lengths[0]}"
        test = "<=" if self.chance(3) else self.pick("<", "!=")
        head = self.pick(
            f"for ({a.type} *{p} = {a.base}; {p} {test} {end}; {p}++) *{p}",
            f"for ({a.type} *{p} = {end}; {p} > {a.base};) *--{p}",
        )
        self.emit(f"{head} ^= {self.variable()};")

    def scope(self) -> None:
        p, late = self.fresh("d"), self.chance(6)
        self.emit(f"{{ int *{p}; {{ int inner[2] = {{1, {self.value(1)}}};")
        self.emit(f"{p} = inner; {'}' * late} SEE({p}[1]); {'}' * (not late)} }}")

    def compute_real(self) -> None:
        real = self.pick("float", "double")
        a, b = (f"({real})(short){self.value(0)}" for _ in range(2))
        self.emit(f"SEE(({a} {self.pick('+', '-', '*')} {b}) / ({real})1.7);")

    def loop(self, depth: int) -> None:
        i, length = self.fresh("i"), self.random.choice(self.arrays).lengths[0]
        kind = self.pick("int", "int", "unsigned", "long", "unsigned char")
        self.emit(
            self.pick(
                f"for ({kind} {i} = 0; {i} < {length}; {i}++) {{",
                f"for ({kind} {i} = 0; {i} < {length}; {i} += 2) {{",
                f"for (int {i} = {length} - 1; {i} >= 0; {i}--) {{",
                f"for ({kind} {i} = {length}; {i}-- > 0;) {{",
            )
        )
        self.counters.append((i, length))
        if self.chance(25):
            self.emit(f"if ({self.value(1)}) {self.pick('break', 'continue')};")
        self.statements(2, depth - 1)
        self.counters.pop()
        self.emit("}")

    def branch(self, depth: int) -> None:
        if self.chance(70):
            parts = [f"if ({self.value()}) {{", "} else {"]
        else:
            parts = [
                f"switch ({self.value(1)} % 3) {{ case -1: case 0:;",
                self.pick("break; ", "") + "case 1:;",
                "break; default:;",
            ]
        for part in parts:
            self.emit(part)
            self.statements(1, depth - 1)
        self.emit("}")

    def statements(self, most: int, depth: int) -> None:
        for _ in range(self.random.randint(max(1, most // 2), most)):
            if depth > 0 and self.chance(35):
                (self.loop if self.chance(60) else self.branch)(depth)
            elif self.chance(12):
                self.emit(f"SEE({self.value(3)});")
            elif self.chance(1):
                self.emit(f"if ({self.value(1)} == 1) reach_error();")
            else:
                self.random.choice(self.actions)()

    def show_all(self) -> None:
        for array in self.arrays:
            names = [self.fresh("i") for _ in array.lengths]
            pairs = zip(names, array.lengths, strict=True)
            loops = "".join(f"for (int {i} = 0; {i} < {n}; {i}++) " for i, n in pairs)
            self.emit(f"{loops}SEE({array.cell.format(*names)});")
        self.lines += [f"SEE({name});" for name in self.scalars]

    def program(self) -> str:
        self.emit("int n = __VERIFIER_nondet_uint() % 5 + 1;")
        for _ in range(3):
            self.scalars.append(self.fresh("x"))
            self.emit(f"{self.pick(*TYPES)} {self.scalars[-1]} = {self.input()};")
        self.declare_array()
        extras = [self.declare_array, self.declare_matrix, self.declare_block]
        extras += [self.declare_structs, self.declare_strings, self.declare_pointer]
        for declare in self.random.sample(extras, self.random.randint(0, 2)):
            declare()
        rare = [self.use_bytes, self.use_bytes, self.call, self.walk, self.scope]
        self.actions += self.random.sample(rare, 2) + [self.compute_real] * self.chance(
            4
        )
        self.statements(6, 2)
        self.show_all()
        body = "".join(f"  {line}\n" for line in self.lines + self.endings)
        return "\n".join([*self.top, f"void {self.name}(void) {{\n{body}}}\n"])


def generate(seed: int) -> str:
    """The function `p<seed>` and what it needs, to follow PRELUDE."""
    return Generator(seed).program()
