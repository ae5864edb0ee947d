closed & !moving                     // The lift starts at rest.
AG (moving -> closed)                // It moves only with its door closed.
AG EF (call & !moving)               // It can always come to rest and be called.
AG (call -> AF moving)               // Every call makes it move.
AG EF blocked                        // Somebody may step into the door,
AG (blocked -> EX (blocked & call))  // and stay there and press a button.
AG (blocked -> !closed)              // The door never closes on them.
