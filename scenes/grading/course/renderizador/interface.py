"""Where the skeleton has its window. Marking puts a module of its own in this one's place."""
raise SystemExit("this stand-in has no window: run it with x3drender grade")
