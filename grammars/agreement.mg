% Number agreement, with attributes and a lexicon.
%
%     grammarlang parse grammars/agreement.mg "the dogs chase a sheep"
%     grammarlang parse grammars/agreement.mg "the dog run"
%
% A category can carry attributes, as in np(sg). A name that starts with a
% capital is a variable. It has the same value everywhere in its rule, and
% that is all there is to agreement.

% @start sentence

% @accept(1) the dog runs
% @accept(1) these dogs run
% @accept(1) the dogs chase a sheep
% @accept(1) the sheep run
% @accept(np, 2) the sheep
% @reject the dog run
% @reject a dogs run
% @reject these sheep runs
% @reject dog runs

% The subject and the verb share their number.
sentence ---> np(Number), vp(Number).

% So do the determiner and the noun. Only a plural noun can do without a
% determiner.
np(Number) ---> det(Number), noun(Number).
np(pl) ---> noun(pl).

% The object's number is its own affair: _ matches anything.
vp(Number) ---> verb(Number, intransitive).
vp(Number) ---> verb(Number, transitive), np(_).

% [Word] reads any word, and the goal in braces looks it up in the lexicon.

det(Number) ---> [Word], { determiner(Word, Number) }.

noun(sg) ---> [Word], { noun_forms(Word, _) }.
noun(pl) ---> [Word], { noun_forms(_, Word) }.

verb(sg, Kind) ---> [Word], { verb_forms(Word, _, Kind) }.
verb(pl, Kind) ---> [Word], { verb_forms(_, Word, Kind) }.

% The lexicon is plain Prolog facts, so a new word costs one line.

determiner(the, _).
determiner(a, sg).
determiner(this, sg).
determiner(these, pl).

noun_forms(dog, dogs).
noun_forms(mouse, mice).
noun_forms(sheep, sheep).

verb_forms(runs, run, intransitive).
verb_forms(sleeps, sleep, intransitive).
verb_forms(chases, chase, transitive).

% Try: add "I" and "you". Is number still enough to choose between "run" and
% "runs"?
