// The timing leak, mended by padding: both branches take three steps, so the
// race with the ping no longer depends on the key.
// The order of the two updates is still up to the scheduler, which is why the
// definitions that want one order in every run reject it under uniform.
high key : bool;
low signed, ping : bool = false;

{
  if key then
    sleep 3
  else
    sleep 3;
  signed := true
} || {
  sleep 2;
  ping := true
}
