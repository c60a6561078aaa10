% A goal that calls nothing.
%
%     grammarlang check grammars/mistakes/undefined-predicate.mg
%
% The facts have two arguments and the goal has one. To Prolog those are different predicates.
% Try: write noun_form(Word, _).

noun ---> [Word], { noun_form(Word) }.

noun_form(cat, sg).
noun_form(cats, pl).
