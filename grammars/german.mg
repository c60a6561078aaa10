% German: case, gender, and the verb in second place.
%
%     grammarlang parse grammars/german.mg "den Hund hat die Katze gesehen"
%
% A German main clause has one phrase before its finite verb. It may be the
% subject or an object, and its case tells which. So this grammar has one
% basic order, with the verbs last, and makes a main clause by moving a phrase
% and the finite verb out of it.

% @start satz

% @accept(1) der Hund schläft
% @accept(1) die Katze sieht den Hund
% @accept(1) den Hund hat die Katze gesehen
% @accept(1) dem Mädchen hilft der Vogel
% @accept(1) das Mädchen weiß dass der Hund die Katze gesehen hat
% @reject der Hund die Katze sieht
% @reject den Hund schläft
% @reject der Katze schläft
% @reject der Hund hilft die Katze
% @reject das Mädchen weiß dass der Hund sieht die Katze
% @reject das Mädchen hat weiß dass der Vogel geschlafen

% Feminine and neuter articles do not tell subject from object, so either may
% be the one who sees.
% @accept(2) die Katze sieht das Mädchen

% Two gaps at once. The first in the sequence must be used first.
satz ---> np(Kasus), finit(Art), kern // (np(Kasus), finit(Art)).

% After "dass" nothing moves: "dass der Hund die Katze sieht". A lock with no
% gap of its own keeps the main clause's gaps out.
nebensatz ---> [dass], kern // [].

% The basic order: subject, object, verbs. Only a subordinate clause comes
% after the verbs.
kern ---> np(nom), verben(intransitiv).
kern ---> np(nom), np(Kasus), verben(objekt(Kasus)).
kern ---> np(nom), verben(mit_satz), nebensatz.

verben(Art) ---> finit(Art).
verben(Art) ---> partizip(Art), finit(hilfsverb).

np(Kasus) ---> artikel(Kasus, Genus), nomen(Genus).

artikel(nom, mask) ---> [der].
artikel(akk, mask) ---> [den].
artikel(dat, mask) ---> [dem].
artikel(nom, fem) ---> [die].
artikel(akk, fem) ---> [die].
artikel(dat, fem) ---> [der].
artikel(nom, neut) ---> [das].
artikel(akk, neut) ---> [das].
artikel(dat, neut) ---> [dem].

% A word with a capital needs quotes, or it would be a variable.

nomen(mask) ---> ['Hund'] ; ['Vogel'].
nomen(fem) ---> ['Katze'].
nomen(neut) ---> ['Mädchen'].

finit(intransitiv) ---> [schläft].
finit(objekt(akk)) ---> [sieht].
finit(objekt(dat)) ---> [hilft].
finit(mit_satz) ---> [weiß].
finit(hilfsverb) ---> [hat].

partizip(intransitiv) ---> [geschlafen].
partizip(objekt(akk)) ---> [gesehen].
partizip(objekt(dat)) ---> [geholfen].

% Try: a yes-no question moves only the verb: "sieht die Katze den Hund". Add
% a rule for it.
