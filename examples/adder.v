// A full adder.
module adder(input a, b, c, output sum, carry);
  wire half = a ^ b;
  xor (sum, half, c);
  assign carry = half ? c : a;
endmodule
