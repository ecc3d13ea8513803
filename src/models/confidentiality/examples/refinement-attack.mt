// Example 1 of Ngo, Stoelinga and Huisman, "Effective verification of
// confidentiality for multi-threaded programs".
// Under uniform, the last two threads can produce either order of updates and
// so cover for the first. A scheduler that always runs the leftmost thread
// takes that cover away: compare the columns of the grid.
high h : 0..1;
low l1 : 0..1 = 0;
low l2 : 0..1 = 0;

{
  if h > 0 then l1 := 1
  else l2 := 1
} || {
  l1 := 1;
  l2 := 1
} || {
  l2 := 1;
  l1 := 1
}
