% A first grammar: simple English sentences.
%
%     grammarlang parse grammars/first.mg "the cat chases a mouse"
%
% A rule has a category on the left of its arrow, and what that category
% consists of on the right. A comma means "and then", square brackets hold
% words, and a full stop ends the rule.

% @start sentence

% The examples say what the grammar is meant to do.
% @accept(1) the cat chases a mouse
% @accept(1) a small grey mouse squeaks
% @accept(np) the hungry cat
% @reject cat the sleeps
% @reject the cat chases
% @reject the cat sleeps a mouse

% A subject, and what is said about it.
sentence ---> np, vp.

% A noun phrase: "the hungry cat".
np ---> det, nominal.

% A noun with any number of adjectives. Two rules for one category are
% alternatives, and a category may use itself.
nominal ---> noun.
nominal ---> adjective, nominal.

% A verb phrase. Some verbs stand alone, and others need an object.
vp ---> intransitive.
vp ---> transitive, np.

% A semicolon is a shorter way to write alternatives.

det ---> [the] ; [a].
noun ---> [cat] ; [dog] ; [mouse].
adjective ---> [small] ; [grey] ; [hungry].
intransitive ---> [sleeps] ; [squeaks].
transitive ---> [chases] ; [sees].

% Try: add a rule so that "Mary sees the dog" parses. A word with a capital
% needs quotes: ['Mary'].
