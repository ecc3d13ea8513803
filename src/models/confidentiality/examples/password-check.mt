// A login check. An attacker knows the source, picks the guess and watches the
// low variables, but never sees a high one.
// Even a plain "yes" or "no" depends on the secret, so the program leaks.
// Step through the attack to see what a lucky guess gives away.
high pin : 0..3;
low attempt : 0..3;
low granted : bool = false;

if attempt == pin then
  granted := true
