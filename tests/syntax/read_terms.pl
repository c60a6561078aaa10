% Prints what SWI-Prolog reads, one JSON line a term, with its parts in prefix order.
%   swipl read_terms.pl -- texts < JSON-LINES     each line a string that holds one clause
%   swipl read_terms.pl -- files FILE...          each line also has the offset of the clause
:- initialization(main, main).

main([texts]) :-
    set_stream(user_input, encoding(utf8)),
    declare_ours(user),
    repeat,
    read_line_to_string(user_input, Line),
    (   Line == end_of_file
    ->  !
    ;   term_string(Codes, Line),
        string_codes(Text, Codes),
        open_string(Text, In),
        (   catch((read_term(In, Term, []), read_term(In, end_of_file, [])), _, fail)
        ->  obey(Term, user), show(0, Term)
        ;   writeln(null)
        ),
        fail
    ).
main([files|Files]) :-
    forall(member(File, Files), (read_file(File), writeln(null))).

declare_ours(Module) :-
    op(1200, xfx, Module:(--->)),
    op(500, xfy, Module:(\)).

read_file(Module) :-
    declare_ours(Module),
    open(Module, read, In, [encoding(utf8)]),
    repeat,
    catch(read_term(In, Term, [module(Module), term_position(Position)]), _, fail),
    (   Term == end_of_file
    ->  !, close(In)
    ;   stream_position_data(char_count, Position, Start),
        obey(Term, Module),
        show(Start, Term),
        fail
    ).

obey(Term, Module) :-
    forall(( subsumes_term((:- _), Term), Term = (:- Goal), setting(Goal, Module, Setting) ),
           catch(Setting, _, true)).

setting(Goal, _, _) :- var(Goal), !, fail.
setting((A, B), Module, Setting) :- member(Goal, [A, B]), setting(Goal, Module, Setting).
setting(op(Priority, Type, Qualified), Module, op(Priority, Type, Module:Names)) :-
    strip_module(Qualified, _, Names).
setting(module(_, Exports), Module, Setting) :-
    is_list(Exports), member(Export, Exports), setting(Export, Module, Setting).
setting(set_prolog_flag(double_quotes, Value), Module, set_prolog_flag(Module:double_quotes, Value)).

show(Start, Term) :-
    term_variables(Term, Variables),
    format('[~d', [Start]), part(Variables, Term), writeln(']').

part(Variables, Term) :-
    (   var(Term) -> once((nth0(Index, Variables, Each), Each == Term)), format(',["v",~d]', [Index])
    ;   is_dict(Term) -> write(',["dict"]')
    ;   Term == [] -> text(a, '[]')
    ;   atom(Term) -> text(a, Term)
    ;   string(Term) -> text(s, Term)
    ;   rational(Term, Above, Below) -> format(',["r",~d,~d]', [Above, Below])
    ;   float(Term) -> format(',["f","~w"]', [Term])
    ;   compound_name_arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        format(',["c",~d]', [Arity]),
        maplist(part(Variables), [Name|Arguments])
    ).

text(Kind, Text) :-
    atom_codes(Text, Codes),
    format(',["~w",~w]', [Kind, Codes]).
