// A scheduler can leak too. These two jobs have no secret in them, but
// "priority" lets an urgent second job go first, and urgency is secret.
// The scheduler "alternate" keeps a memory of its own, and is harmless.
high urgent : bool;
low printed, mailed : bool = false;

scheduler priority {
  when urgent run 2;
  run 1;
}

scheduler alternate {
  var last : 0..2 = 2;
  run 3 - last then last := chosen;
}

printed := true
|| mailed := true
