// As spoken in Brazil. The keys and their order are those of english.cpp.
#include <array>

#include "coursework/language/texts.hpp"

namespace x3drender::language {

std::span<const Text> portuguese_texts() {
  static constexpr auto kTexts = std::to_array<Text>({
      {"tag", "pt-BR"},
      {"decimal-mark", ","},

      // What to look at, for each mistake
      {"advice.not-implemented",
       "A rotina de {0} ainda é a do esqueleto: não faz nada com os seus argumentos. Escreva-a e apague os prints e o "
       "pixel de exemplo."},
      {"advice.blank",
       "Nada foi desenhado. Confira se a rotina deste nó foi escrita, se os pontos caem dentro da imagem e se a cor "
       "não é preta."},
      {"advice.wrong-size",
       "A imagem não tem o tamanho pedido. Use a largura e a altura dadas, e reduza o buffer superamostrado pela média "
       "antes de salvá-lo."},
      {"advice.fov-diagonal",
       "O campo de visão foi convertido pela diagonal da imagem. No X3D ele abrange o lado menor: em uma imagem larga, "
       "top = near * tan(fieldOfView / 2)."},
      {"advice.fov-smaller",
       "O campo de visão abrange o lado menor da imagem, como no padrão X3D, mas esta referência usa outra convenção. "
       "Veja como top e right são obtidos de fieldOfView."},
      {"advice.fov-horizontal",
       "O campo de visão abrange a largura da imagem. Veja como top e right são obtidos de fieldOfView e da razão de "
       "aspecto: no X3D ele abrange o lado menor."},
      {"advice.half-scale",
       "Tudo está com metade do tamanho. Se você usa superamostragem, leve também as coordenadas para o buffer maior; "
       "senão, procure um fator 2 perdido na matriz de projeção ou de tela."},
      {"advice.double-scale",
       "Tudo está com o dobro do tamanho. Se você usa superamostragem, reduza o buffer inteiro pela média em vez de "
       "recortá-lo; senão, veja os fatores 2 da matriz de tela."},
      {"advice.camera-inverted",
       "A câmera aponta para o lado errado ou está do lado errado. A matriz de visão é a inversa da do Viewpoint: "
       "translade pelo oposto da posição e depois desfaça a rotação."},
      {"advice.y-flipped",
       "A imagem está de cabeça para baixo. As linhas são contadas de cima para baixo e y aponta para cima, então a "
       "matriz de tela precisa de -altura / 2 em y, uma única vez."},
      {"advice.x-flipped",
       "A imagem está espelhada na horizontal. Confira o sinal de x na matriz de tela e a ordem dos produtos vetoriais "
       "no look-at."},
      {"advice.screen-offset",
       "As formas estão certas, mas todas deslocadas. Confira a translação da matriz de tela: o centro da vista vai "
       "para (largura / 2, altura / 2)."},
      {"advice.screen-scale",
       "As formas estão esticadas ou encolhidas por inteiro. Confira se as matrizes de projeção e de tela usam a "
       "largura e a altura desta imagem, e não números fixos. A tangente é de metade do campo de visão, no lado "
       "menor."},
      {"advice.transform-order",
       "As transformações são multiplicadas na ordem errada. Um ponto é escalado, depois rotacionado, depois "
       "transladado (T R S), e a matriz do pai fica à esquerda da do filho."},
      {"advice.no-transform-stack",
       "Transforms aninhados não são combinados corretamente. Empilhe pai * filho ao entrar em um, e desempilhe ao "
       "sair."},
      {"advice.no-homogeneous-divide",
       "Não há perspectiva. Depois da matriz de projeção, divida x, y e z por w, antes da matriz de tela."},
      {"advice.matrix-transposed",
       "Uma matriz está transposta, então as rotações giram ao contrário ou as translações se perdem. Com vetores "
       "coluna, a translação é a última coluna e o ponto fica à direita."},
      {"advice.first-primitive-only",
       "Só o primeiro triângulo ou segmento de cada nó é desenhado. Percorra a lista de coordenadas inteira, e veja se "
       "não há um return dentro do laço."},
      {"advice.box-double-size",
       "As caixas estão com o dobro do tamanho. O campo size é a aresta inteira, então os vértices ficam em mais e "
       "menos size / 2."},
      {"advice.strip-drops-last",
       "Cada tira perde o último triângulo. Uma tira de n vértices tem n - 2 triângulos: confira onde o laço termina."},
      {"advice.strip-extra-triangle",
       "Uma tira ganha um triângulo no fim. Pare depois de n - 2 triângulos, e não use como índice o -1 que encerra a "
       "tira."},
      {"advice.strip-count-ignored",
       "Uma tira continua na seguinte. Comece uma nova depois de cada contagem de stripCount, ou de cada -1 em index."},
      {"advice.coordinates-truncated",
       "Os vértices são truncados para inteiros, então as formas se deformam e os triângulos pequenos somem. "
       "Procure um int() ou um array de inteiros, e mantenha as frações até o teste de ponto no triângulo."},
      {"advice.round-not-floor",
       "Os pontos vão para o canto de pixel mais próximo, e não para o pixel que os contém. O ponto (2.7, 3.6) está no "
       "pixel (2, 3): use floor, e não round."},
      {"advice.emissive-ignored",
       "As formas têm a cor difusa, ou branco, onde deveriam emitir luz. Use o emissiveColor do Material, que aparece "
       "mesmo sem luz."},
      {"advice.headlight-forced-on",
       "As formas estão desbotadas por um headlight que esta cena desliga. Aplique-o apenas quando o headlight do "
       "NavigationInfo for verdadeiro."},
      {"advice.no-vertex-color",
       "O nó Color é ignorado. Interpole as cores dos vértices em cada triângulo com coordenadas baricêntricas."},
      {"advice.no-transparency",
       "As formas transparentes estão opacas. Misture-as com o que está atrás: cor * (1 - transparency) + fundo * "
       "transparency."},
      {"advice.alpha-inverted", "A transparência é usada como opacidade. O peso da cor nova é 1 - transparency."},
      {"advice.blend-saturates",
       "A mistura soma as cores, ou estoura, e o vidro fica claro demais. Multiplique também o que está atrás por "
       "transparency, e faça a conta em ponto flutuante, e não em 8 bits."},
      {"advice.affine-interpolation",
       "Cores ou coordenadas de textura são interpoladas linearmente na tela. Interpole valor / w e 1 / w, e divida um "
       "pelo outro em cada pixel."},
      {"advice.no-texture",
       "A textura não é aplicada. Interpole as coordenadas de textura e busque a cor na imagem em cada pixel."},
      {"advice.texture-flipped",
       "A textura está espelhada ou girada. (0, 0) é o canto inferior esquerdo da imagem, mas os arrays são indexados "
       "por [linha][coluna] a partir do topo."},
      {"advice.texture-transposed",
       "A textura está deitada: u e v estão trocados. u corre na largura e v na altura; veja qual dos dois é o "
       "primeiro índice do array que load_texture devolve."},
      {"advice.no-depth-test",
       "Triângulos desenhados depois cobrem os anteriores mesmo quando estão atrás. Guarde uma profundidade por "
       "amostra e desenhe só o que estiver mais perto."},
      {"advice.depth-reversed",
       "Superfícies distantes cobrem as próximas. Confira o sentido da comparação de profundidade e o valor com que o "
       "z-buffer é limpo."},
      {"advice.back-faces-show",
       "Faces viradas para trás aparecem sobre as da frente. Confira o teste de profundidade e se os vértices de cada "
       "face estão em sentido anti-horário, vistos de fora."},
      {"advice.diffuse-ignored",
       "Só a cor emissiva aparece. Some a parte de cada luz: diffuseColor vezes o cosseno entre a normal e a direção "
       "da luz."},
      {"advice.specular-ignored",
       "Falta o brilho especular. Adicione specularColor vezes (N . H) elevado a 128 * shininess, sendo H o vetor a "
       "meio caminho "
       "entre a luz e o olho."},
      {"advice.ambient-ignored",
       "Falta a luz ambiente. Cada luz soma o seu ambientIntensity vezes o do Material vezes diffuseColor."},
      {"advice.extra-ambient",
       "As superfícies estão claras demais, por uma luz ambiente que a cena não pede. O ambientIntensity do Material é "
       "multiplicado pelo da luz, que é 0 por padrão e no headlight."},
      {"advice.light-in-wrong-space",
       "A luz vem do lado errado, porque normais e luzes estão em espaços diferentes. Leve as duas para o espaço do "
       "mundo, ou as duas para o da câmera; o headlight gira com a câmera."},
      {"advice.no-lighting",
       "As superfícies têm a cor difusa pura. Multiplique-a pelo cosseno entre a normal e a direção de cada luz."},
      {"advice.background-ignored", "O fundo está preto. Limpe a imagem com a cor do nó Background."},
      {"advice.dim-lines",
       "Linhas e pontos estão fracos demais, como se tivessem a largura de uma amostra em um buffer superamostrado. Dê "
       "a eles a largura de um pixel inteiro."},
      {"advice.channels-swapped", "Vermelho e azul estão trocados. Guarde os canais na ordem vermelho, verde, azul."},
      {"advice.sample-overflow",
       "As cores claras viram escuras, porque as amostras são somadas em 8 bits antes da média. Converta-as para int "
       "ou float antes de somar."},
      {"advice.cracks",
       "O fundo aparece entre triângulos vizinhos. Uma amostra exatamente sobre uma aresta comum precisa pertencer a "
       "um deles: teste com >= 0, e não arredonde os vértices."},
      {"advice.speckles",
       "Há pixels errados espalhados por uma superfície que deveria ser lisa. Muitas vezes são faces de trás vencendo "
       "o teste de profundidade: guarde-a em float, interpole-a em cada amostra e confira as normais dos triângulos "
       "minúsculos."},
      {"advice.no-antialiasing",
       "As bordas estão serrilhadas, e este trabalho exige anti-aliasing. Tome várias amostras em cada pixel e tire a "
       "média; borrar a imagem pronta não é a mesma coisa."},
      {"advice.no-mipmaps",
       "Uma textura exibida em tamanho reduzido fica ruidosa: faltam mipmaps. Reduza-a à metade várias vezes, pela "
       "média, "
       "e escolha o nível pelo quanto u e v mudam de um pixel para o outro, medidos em texels."},
      {"advice.no-animation",
       "A imagem é a mesma em todos os instantes. Confira se o TimeSensor devolve a fração do ciclo, se os "
       "interpoladores devolvem o valor correspondente a essa fração e se cada quadro é desenhado de novo."},
      {"advice.frame-not-cleared",
       "Os quadros anteriores continuam na imagem. Limpe todos os buffers de cor e de profundidade no início de cada "
       "quadro, inclusive os de superamostragem."},
      {"advice.missing-shapes",
       "Falta parte da cena, onde a imagem de diferença está vermelha. Confira o fim dos laços sobre os vértices, como "
       "polígonos e tiras são divididos em triângulos, e o sentido deles."},

      // Verdicts: what each means, and its few letters in the class's table
      {"verdict.pass", "A resposta está certa."},
      {"brief.pass", "ok"},
      {"verdict.wrong-picture", "A imagem está errada de um modo que nenhum erro conhecido explica."},
      {"verdict.wrong-matrices", "Falta uma matriz, ou uma delas está errada."},
      {"verdict.wrong-size", "A imagem não tem o tamanho pedido."},
      {"brief.wrong-size", "tam."},
      {"verdict.missing-picture", "Nenhuma imagem foi entregue ou gravada."},
      {"brief.missing-picture", "falta"},
      {"verdict.missing-matrices", "Nenhuma matriz foi entregue ou impressa."},
      {"brief.missing-matrices", "falta"},
      {"verdict.corrupt-picture", "O arquivo não pode ser lido como imagem."},
      {"brief.corrupt-picture", "inv."},
      {"verdict.crash", "O programa terminou com erro."},
      {"brief.crash", "erro"},
      {"verdict.import-error",
       "Um módulo ou biblioteca não pôde ser carregado. A culpa pode ser da máquina de correção."},
      {"brief.import-error", "import"},
      {"verdict.timeout", "O programa foi interrompido no limite de tempo."},
      {"brief.timeout", "tempo"},
      {"verdict.out-of-memory", "O programa foi interrompido no limite de memória."},
      {"brief.out-of-memory", "mem"},
      {"verdict.too-much-output", "O programa imprimiu ou gravou demais."},
      {"brief.too-much-output", "saída"},
      {"verdict.too-many-processes", "O programa iniciou processos demais."},
      {"brief.too-many-processes", "proc."},
      {"verdict.cannot-start", "O programa não pôde ser iniciado."},
      {"brief.cannot-start", "não iniciou"},

      // About one result
      {"result.right", "A imagem está certa."},
      {"result.wrong", "A imagem não é a esperada."},
      {"result.lacking", "A imagem está certa, exceto por algo que o trabalho exige."},
      {"result.more", "Além do que falta, há outros erros; a imagem de diferença mostra onde."},
      {"result.mipmap-trial",
       "Uma textura fina de teste, desenhada pequena pelo mesmo programa, mostra que ele não tem mipmaps."},
      {"result.size", "A imagem tem {0}x{1}, e deveria ter {2}x{3}."},
      {"result.huge", "A imagem é muito maior que {0}x{1}."},
      {"result.unreadable", "A imagem não pode ser lida: {0}"},
      {"result.moments", "A imagem está certa em {0} de {1} instantes."},
      {"result.still", "Só uma imagem estática foi avaliada, e não a animação."},
      {"result.link", "O arquivo é um link para outro lugar."},
      {"result.special-file", "O arquivo não é um arquivo comum e legível."},
      {"result.absent", "A entrega não tem {0}."},
      {"result.no-entry-point",
       "A entrega tem um gl.py, mas não o renderizador.py, então nada foi executado. Entregue o fork inteiro."},
      {"result.choice", "Dos {0} arquivos possíveis, foi avaliado {1}, e não {2}."},
      {"result.unwritten", "O programa terminou sem gravar a imagem."},
      {"result.import", "O programa não conseguiu carregar algo de que precisa. {0}"},
      {"result.allocation", "O programa pediu mais memória do que a máquina podia dar."},
      {"result.signal", "O programa foi encerrado pelo sinal {0} ({1})."},
      {"result.status", "O programa terminou com o código {0}. {1}"},
      {"result.unstarted", "O programa não pode ser iniciado: {0}."},
      {"result.unstarted-in-sandbox", "O programa não pode ser iniciado no ambiente isolado."},
      {"result.interpreter", "O arquivo existe, então confira a linha #! e se ele não tem finais de linha do Windows."},
      {"result.time", "O programa foi interrompido após {0} s de processador."},
      {"result.waiting", "O programa foi interrompido após ficar {0} s sem fazer nada."},
      {"result.memory", "O programa usou mais de {0} MiB de memória."},
      {"result.output", "O programa imprimiu ou gravou mais de {0} MiB."},
      {"result.processes", "O programa executou mais de {0} processos ao mesmo tempo."},
      {"result.no-program", "As etapas são testadas executando um programa, e esta entrega só tem imagens."},
      {"result.matrices-right", "As matrizes estão certas."},
      {"result.matrices-wrong", "Matrizes certas: {0} de {1}."},
      {"result.matrices-none",
       "Nenhuma matriz foi encontrada. Imprima um rótulo como '{0}' sozinho em uma linha, e depois as quatro linhas da "
       "matriz."},
      {"result.matrices-unchecked", "As matrizes não podem ser conferidas: {0}"},
      {"result.matrices-few", "\nmatrizes {2} impressas: {0} de {1}"},
      {"result.matrix-unreadable", "\nlinha {0}: não foi possível conferir a matriz ({1})"},
      {"result.matrix-surplus", "\nlinha {0}: {1} não tem Transform: a cena tem {2}"},
      {"result.matrix-transposed",
       "\nlinha {0}: {1} está transposta; com vetores coluna, a translação é a última coluna"},
      {"result.matrix-cell",
       "\nlinha {0}: {1}[{2}][{3}] (linha {2}, coluna {3}, a partir de 0): está escrito {4}, mas o pipeline dá {5}"},
      {"caption.expected", "Esperada"},
      {"caption.expected-fov", "Esperada, com o campo de visão {0}"},
      {"caption.actual", "Obtida"},
      {"caption.difference", "Diferença: vermelho é erro, azul é tolerado"},
      {"caption.moment", "(em {0} s)"},

      // Stages: the name of each, and what to look at if its probe fails for no known reason
      {"stage.2d-fill", "Preenchimento 2D"},
      {"hint.2d-fill",
       "O preenchimento de um triângulo 2D está errado. Teste o centro de cada pixel contra as três arestas, para "
       "cada triângulo da lista, e use a cor emissiva."},
      {"stage.screen", "Tela"},
      {"hint.screen",
       "Um triângulo bem em frente à câmera aparece no lugar errado. A matriz de tela leva x de -1..1 para 0..largura, "
       "e y "
       "de -1..1 para altura..0."},
      {"stage.projection", "Projeção"},
      {"hint.projection",
       "Formas a distâncias diferentes têm o tamanho errado. Confira top e right com o fieldOfView do Viewpoint e a "
       "razão de aspecto, e a divisão por w."},
      {"stage.camera", "Câmera"},
      {"hint.camera",
       "A imagem fica errada quando o Viewpoint é movido e girado. A matriz de visão é a rotação transposta vezes a "
       "translação pelo oposto da posição. Se a etapa Modelo também falha, confira a matriz de rotação, que as duas "
       "usam."},
      {"stage.model", "Modelo"},
      {"hint.model",
       "Um único Transform põe a forma no lugar errado. Confira a ordem T R S e cada sinal da matriz de rotação em "
       "torno de um eixo inclinado."},
      {"stage.hierarchy", "Hierarquia"},
      {"hint.hierarchy",
       "Transforms uns dentro dos outros dão errado. Ao entrar em um, empilhe pai * filho; ao sair, desempilhe."},
      {"stage.depth", "Profundidade"},
      {"hint.depth",
       "A superfície errada está na frente. Interpole a profundidade em cada amostra, compare-a com a do z-buffer e "
       "guarde-a quando for a mais próxima."},
      {"stage.color-interpolation", "Interpolação de cor"},
      {"hint.color-interpolation",
       "As cores dos vértices são misturadas de forma errada. O peso de cada vértice é a área do triângulo oposto a "
       "ele, e colorIndex diz qual é a sua cor."},
      {"stage.perspective-correction", "Correção de perspectiva"},
      {"hint.perspective-correction",
       "As cores ficam distorcidas em uma superfície que se afasta. Divida cada valor pela profundidade do vértice no "
       "espaço "
       "da câmera, interpole e divida pelo valor interpolado de 1 / profundidade."},
      {"stage.texture", "Textura"},
      {"hint.texture",
       "Uma textura de frente para a câmera sai errada. Siga texCoordIndex, e lembre que (0, 0) é o canto inferior "
       "esquerdo da imagem."},
      {"stage.transparency", "Transparência"},
      {"hint.transparency",
       "Uma forma transparente tem a cor errada. Ela deveria ser cor * (1 - transparency) + fundo * transparency."},
      {"stage.lighting", "Iluminação"},
      {"hint.lighting",
       "As superfícies têm o brilho errado. A cor é emissiveColor mais, para cada luz, diffuseColor * max(0, N . L), "
       "com vetores unitários e L apontando para a luz."},

      // Reports
      {"report.students.one", "{0} estudante"},
      {"report.students.many", "{0} estudantes"},
      {"report.scenes.one", "{0} cena"},
      {"report.scenes.many", "{0} cenas"},
      {"report.or", "ou"},
      {"report.out-of", "{0} de {1}"},
      {"report.student-summary", "{0}: {1} de {2} ({3}), com acerto em {4} de {5}"},
      {"report.class-summary", "{0}, {1}, nota máxima {2}"},
      {"report.one-shard", "{0} de {1} (uma das partes)"},
      {"report.scene-summary", "Acertaram {0} de {1}"},
      {"report.stages", "Etapas"},
      {"report.stage-legend",
       "Pequenas cenas de teste verificam uma etapa cada, e não valem pontos. Uma etapa com ? só pode ser avaliada "
       "depois que uma anterior for corrigida."},
      {"report.stages-right", "Todas as etapas funcionam."},
      {"report.fix-first", "Corrija isto primeiro"},
      {"report.fix-later", "Depois das cenas erradas, corrija isto"},
      {"report.never-runs", "O programa não roda"},
      {"report.would-mend", "Essa correção deve resolver {0}:"},
      {"report.also-spoils", "Isso também atrapalha {0}, onde pode haver mais erros:"},
      {"report.spoils", "Isso atrapalha {0}, onde pode haver mais erros:"},
      {"report.mends-none", "Ao que parece, isso não afeta nenhuma cena deste trabalho."},
      {"report.probe-source", "A cena de teste, para você experimentar em {0}x{1}"},
      {"report.other-stages", "Outras etapas que falham"},
      {"report.findings", "O que deu errado"},
      {"report.other-findings", "Em seguida"},
      {"report.unexplained", "Nenhum erro conhecido explica estas; as imagens de diferença mostram onde olhar."},
      {"report.log", "Final do log"},
      {"report.figures", "Pixels: {0} diferentes, {1} errados; PSNR {2} dB; SSIM {3}"},
      {"report.teacher-points", "Nota dada pelo professor: {0}, no lugar da automática, {1}."},
      {"report.teacher-comment", "Comentário do professor: {0}"},
      {"report.teacher-legend", "* nota ou comentário do professor"},
      {"report.student", "Estudante"},
      {"report.total", "Total"},
      {"report.passed", "Acertos"},
      {"report.section", "Seção"},
      {"report.no-section", "Outras cenas"},
      {"report.points", "Pontos"},
      {"report.right", "Acertos"},
      {"report.summary", "Resumo"},
      {"report.marks", "Notas"},
      {"report.spread", "Média {0} ({1}), mediana {2}, menor {3}, maior {4}."},
      {"report.mean", "Média"},
      {"report.worth", "Valor"},
      {"report.hardest", "Cenas mais difíceis, com quantos acertaram cada uma:"},
      {"report.stage", "Etapa"},
      {"report.works", "Funciona"},
      {"report.fails", "Falha"},
      {"report.unjudged", "Não avaliada"},
      {"report.first-for", "A corrigir primeiro"},
      {"report.commonest", "Erros mais comuns"},
      {"report.none", "Nenhum."},
      {"report.mistake", "Erro"},
      {"report.student-count", "Estudantes"},
      {"report.times", "Vezes"},
      {"report.meaning", "O que significa"},
      {"report.legend-pass", "certo"},
      {"report.legend-partial", "errado, valendo metade ou mais"},
      {"report.legend-wrong", "errado"},
      {"report.legend-failed", "nada para avaliar"},
      {"report.scene-links", "Clique no nome de uma cena para ver as imagens de toda a turma."},
      {"report.back", "A turma inteira"},
  });
  return kTexts;
}

}  // namespace x3drender::language
