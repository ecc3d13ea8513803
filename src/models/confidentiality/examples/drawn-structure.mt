// A Kripke structure, state by state. Draw on the canvas, or edit the text.
// From either start the lamp can go 0, 1, 2. But only with the secret set can
// a run circle between "poll" and "retry" for ever, with the lamp stuck at 1.
// Delete the edge from retry to poll and add one to done, and it is secure.
high secret : bool = 0;
low lamp : 0..2 = 0;

init state plain () -> work;
init state guarded (secret = 1) -> poll;
state work (lamp = 1) -> done;
state poll (secret = 1, lamp = 1) -> retry, done;
state retry (secret = 1, lamp = 1) -> poll;
state done (lamp = 2);
