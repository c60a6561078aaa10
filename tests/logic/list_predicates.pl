% Lists what SWI-Prolog has built in or autoloads. To refresh the table:
%     swipl tests/logic/list_predicates.pl > grammarlang/logic/known_predicates.txt

:- initialization(main, main).

known(Name, Arity) :-
    member(Module, [system, user]),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    \+ ( source_file(Module:Head, File), source_file(main, File) ).
known(Name, Arity) :-
    predicate_property(system:Head, defined),
    functor(Head, Name, Arity).
known(Name, Arity) :-
    '$in_library'(Name, Arity, _).

main :-
    forall(setof(Arity, (known(Name, Arity), \+ sub_atom(Name, 0, _, _, $)), Arities),
           ( atomic_list_concat(Arities, ',', Text), format("~w ~w~n", [Name, Text]) )).
