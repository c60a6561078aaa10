% For each goal on standard input, prints one line: its first solutions, and the error if any.

:- initialization(main, main).

main([Text]) :-
    atom_number(Text, Most),
    prompt(_, ''),
    repeat,
    read(Goal),
    (   Goal == end_of_file
    ->  !
    ;   findall(Outcome, limit(Most, outcome(Goal, Outcome)), Outcomes),
        write_term(Outcomes, [quoted(true), ignore_ops(true), numbervars(false)]),
        nl,
        fail
    ).

outcome(Goal, Outcome) :-
    catch((Goal, Outcome = Goal), Ball, (kind(Ball, Kind), Outcome = raised(Kind))).

kind(error(Formal, _), Kind) :- !, functor(Formal, Kind, _).
kind(Ball, Ball).
