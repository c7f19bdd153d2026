"""Circuits to measure on, as and-inverter graphs, and the AIGER files that hold them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

Word = Sequence[int]


@dataclass
class Graph:
    """A wire is twice its node, plus 1 if negated. Node 0 is false; inputs and gates follow."""

    inputs: int
    gates: list[tuple[int, int]] = field(default_factory=list)
    outputs: list[int] = field(default_factory=list)

    def words(self, bits: int) -> list[Word]:
        wires = range(2, 2 * self.inputs + 2, 2)
        return [wires[start : start + bits] for start in range(0, self.inputs, bits)]

    def both(self, a: int, b: int) -> int:
        low, high = sorted((a, b))
        if low < 2:
            return high if low else 0
        self.gates.append((high, low))
        return 2 * (self.inputs + len(self.gates))

    def either(self, a: int, b: int) -> int:
        return self.both(a ^ 1, b ^ 1) ^ 1

    def any(self, wires: Word) -> int:
        result = 0
        for wire in wires:
            result = self.either(result, wire)
        return result

    def half_add(self, a: int, b: int) -> tuple[int, int]:
        carry = self.both(a, b)
        return self.both(self.either(a, b), carry ^ 1), carry

    def add(self, a: Word, b: Word) -> list[int]:
        """The bits of the sum, and then the carry."""
        total, carry = [], 0
        for left, right in zip_longest(a, b, fillvalue=0):
            half, first = self.half_add(left, right)
            bit, second = self.half_add(half, carry)
            total.append(bit)
            carry = self.either(first, second)
        return [*total, carry]

    def multiply(self, a: Word, b: Word) -> list[int]:
        product: list[int] = []
        for row, bit in enumerate(b):
            product[row:] = self.add(product[row:], [self.both(wire, bit) for wire in a])
        return product

    def write(self, path: Path) -> Path:
        nodes = self.inputs + len(self.gates)
        lines = [f"aag {nodes} {self.inputs} 0 {len(self.outputs)} {len(self.gates)}"]
        lines += [str(wire) for wire in (*range(2, 2 * self.inputs + 2, 2), *self.outputs)]
        lines += [f"{2 * node} {a} {b}" for node, (a, b) in enumerate(self.gates, self.inputs + 1)]
        path.write_text("\n".join(lines) + "\n")
        return path


def differences(data: bytes) -> Iterator[int]:
    """The numbers of binary AIGER, seven bits to a byte."""
    number = shift = 0
    for byte in data:
        number |= (byte & 127) << shift
        shift += 7
        if byte < 128:
            yield number
            number = shift = 0


def read(path: Path) -> Graph:
    """A binary AIGER file without latches, or what `Graph.write` wrote."""
    with path.open("rb") as file:
        kind, *counts = file.readline().split()
        _, inputs, latches, outputs, gates = map(int, counts[:5])
        assert latches == 0
        for _ in range(inputs if kind == b"aag" else 0):
            file.readline()
        graph = Graph(inputs, outputs=[int(file.readline()) for _ in range(outputs)])
        if kind == b"aag":
            graph.gates = [(int(a), int(b)) for _, a, b in map(bytes.split, file)]
            return graph
        numbers = differences(file.read())
    for node in range(inputs + 1, inputs + gates + 1):
        first = 2 * node - next(numbers)
        graph.gates.append((first, first - next(numbers)))
    return graph


def multiplier(bits: int) -> Graph:
    graph = Graph(2 * bits)
    graph.outputs = graph.multiply(*graph.words(bits))
    return graph


def parabola(bits: int) -> Graph:
    """The high half of x·(1 − x) in fixed point, which is near a sine."""
    graph = Graph(bits)
    [x] = graph.words(bits)
    graph.outputs = graph.multiply(x, [wire ^ 1 for wire in x])[bits - 2 : -2]
    return graph


def priority(channels: int) -> Graph:
    """Which of three ranked buses has an enabled request, and the first such channel's number."""
    graph = Graph(4 * channels)
    enabled, *buses = graph.words(channels)
    granted, taken = [0] * channels, 0
    for bus in buses:
        requests = [
            graph.both(graph.both(a, b), taken ^ 1) for a, b in zip(bus, enabled, strict=True)
        ]
        granted = [graph.either(a, b) for a, b in zip(granted, requests, strict=True)]
        graph.outputs.append(graph.any(requests))
        taken = graph.either(taken, graph.outputs[-1])
    first = [graph.both(wire, graph.any(granted[:at]) ^ 1) for at, wire in enumerate(granted)]
    for bit in range((channels - 1).bit_length()):
        graph.outputs.append(graph.any([wire for at, wire in enumerate(first) if at >> bit & 1]))
    return graph


def adder(bits: int, kept: slice) -> Graph:
    graph = Graph(2 * bits)
    graph.outputs = graph.add(*graph.words(bits))[kept]
    return graph
