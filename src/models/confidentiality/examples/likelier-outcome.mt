// Example 2 of Ngo, Stoelinga and Huisman.
// Both secrets allow the same observations, so SSOD-2 holds. Yet with a fair
// coin for a scheduler, l ends as 1 more often when h is true. SSOD-1 rules
// that out by rejecting every race that a single low variable can show.
high h : bool;
low l : bool = 0;

if h then {
  { l := 0; l := 1 }
  || l := 0
} else {
  { l := 0; l := 1 }
  || { l := 0; l := 0 }
}
