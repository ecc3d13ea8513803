// The search ends only if the secret is even, and only then is "found" set.
// Definitions that let a run stop early (Zdancewic-Myers, Terauchi) accept this.
// SSOD does not. In the attack, one run goes round a loop for ever.
high secret : 0..3;
high probe : 0..3 = 0;
low found : bool = false;

while probe != secret do
  probe := probe + 2;
found := true
